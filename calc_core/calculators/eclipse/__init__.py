"""The sizing rules of Eclipse, Fundamentals of Air Heating with Gas."""
