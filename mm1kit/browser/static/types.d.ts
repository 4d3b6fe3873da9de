// What passes between the kernel and the cards. Only the type checker reads this file.

interface Step {
  did: string;
  at: string;
  numbers?: string;
  text?: string;
}

interface Cell {
  id: string;
  cell_type: string;
  source: string;
}

/** All of a student's work, as a saved file holds it. */
interface Work {
  progress: { version: number; steps: Record<string, Step[]> };
  notebooks: Record<string, Cell[]>;
  data?: Record<string, string>;
  saved?: string;
}

/** The browser's copy of one folder's work. */
interface Copy {
  work: Work;
  page: string; // which loading of the page wrote it
  unsaved: string[]; // notebooks that differed from their files
  declined: string[]; // folders in which it is not wanted
}

/** HTML, made by the kernel from Markdown. */
interface Texts {
  title: string;
  question: string;
  instruction?: string;
  options: string[];
  echo?: string;
  verdict: string;
  checklist?: string[];
  conclusion?: string;
  hints?: string[];
  solution?: string;
  guess: string;
  outcome: string;
  warning: string;
}

/** What a card shows. Each kind uses some of the fields. */
interface View {
  kind: "exercise" | "guess" | "reveal" | "progress";
  name: string;
  steps: Step[];
  texts: Texts;
  control: "line" | "options" | "text" | "cell";
  numbers: string;
  text: string;
  tone?: string;
  earlier?: string[];
  ticks?: number[];
  standing?: string;
  hints_left?: number;
  renewable?: boolean;
  header: string[];
  rows: string[][];
  links: ({ name?: string; notebook?: string } | null)[];
  note: string;
}

/** Objects of JupyterLab's and ipywidgets', whose own types would need a build step. */
type Foreign = any;
