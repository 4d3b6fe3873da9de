// Copies of work in the browser's storage, one for each folder.

const PREFIX = "mm1kit.work.";

/** @returns {Copy | null} */
export function readCopy(/** @type {string} */ key) {
  try {
    const copy = JSON.parse(localStorage.getItem(PREFIX + key) ?? "null");
    const whole = copy.work.progress.steps && copy.work.notebooks && copy.unsaved && copy.declined;
    return whole ? copy : null;
  } catch {
    return null;
  }
}

/** Return false if storage is full, or turned off. */
export function writeCopy(/** @type {string} */ key, /** @type {Copy} */ copy) {
  try {
    localStorage.setItem(PREFIX + key, JSON.stringify(copy));
    return true;
  } catch {
    return false;
  }
}

export function deleteCopy(/** @type {string} */ key) {
  localStorage.removeItem(PREFIX + key);
}

export function copyKeys() {
  try {
    const ours = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    return ours.map((key) => key.slice(PREFIX.length));
  } catch {
    return [];
  }
}
