"""What a `Diagram` is made of: its `arrows` as text, their `sketch`, and the `equations`."""
