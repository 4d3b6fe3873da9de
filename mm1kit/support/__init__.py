"""What every other part leans on: argument checks, atomic writes, CSV dialects and display."""
