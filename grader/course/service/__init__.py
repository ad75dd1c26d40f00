"""The service that each use case is given, with its access checks, errors and limits."""
