"""Students' queries on their marks, and the queue in which staff answer them."""
