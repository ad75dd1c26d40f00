"""From a typed line to equations in symbols, with no regard to whether they are true."""
