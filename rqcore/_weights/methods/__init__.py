"""One module for each way to count weights. planner.py lists them."""
