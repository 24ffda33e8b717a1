"""Building, installing and checking the Excel add-in and the LibreOffice extension."""
