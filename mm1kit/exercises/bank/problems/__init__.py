"""The problems in parts that end each chapter, from routine to hard."""
