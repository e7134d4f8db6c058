"""What programs.py needs beside the solvers."""
