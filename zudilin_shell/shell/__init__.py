"""The command line, the prompt, the worker process and transcripts."""
