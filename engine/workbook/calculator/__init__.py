"""The live calculator: type a temperature and a stress, and Excel gives the life and its bounds."""

from engine.workbook.calculator.sheet import add_calculator

__all__ = ["add_calculator"]
