"""A building from its city to its members, by Nakajima's method.

Data goes one way: `tables` and `cross_sections` are read into a `layout`; `weather` and `exposure` give its members'
temperatures; `model` solves the frame; `checks` judges it; `result` and `working` show it.
"""
