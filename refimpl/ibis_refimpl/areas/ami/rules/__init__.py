"""The rules on [Algorithmic Model] and on .ami files."""
