"""What a workbook holds, apart from how it looks or is stored."""
