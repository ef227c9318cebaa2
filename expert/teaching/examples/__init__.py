"""The figures in the glossary's examples, computed when they are asked for."""
