"""Running a method for a caller: its options, its precision, its monitor and its certified result."""
