"""What an answer earns: outcomes, results and the stored form of a run."""
