"""The classical constructions, each as words, figures for programs and a labelled drawing."""
