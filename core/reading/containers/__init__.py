"""From bytes to sheets of text, whatever the file's name says."""
