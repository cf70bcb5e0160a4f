"""Cases against a parser: choosing them, judging the answers, and keeping the results."""
