"""Finds the answer in what a student writes: sentences, chains, pieces and pastes."""
