"""The methods that solve an instance. They know no screen and no file."""
