"""All that calls Open CASCADE, Netgen or IfcOpenShell. Only the child process imports it."""
