"""The analysis of a pour: a case goes in and a result comes out."""
