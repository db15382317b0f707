"""One module for each line of the table in planner.py."""
