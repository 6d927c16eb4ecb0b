"""What the cases are built from: a server, data, contenders, measurements and the table."""
