"""What a user builds: one public stream a file, and the text form of a stage."""
