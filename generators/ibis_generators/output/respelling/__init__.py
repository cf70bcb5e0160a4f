"""Other ways to write a file that keep its meaning."""
