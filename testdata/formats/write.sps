* Run in this folder: pspp --syntax-encoding=UTF-8 write.sps .
SET LOCALE='windows-1250'.
DATA LIST LIST /zip (F4) town (A20) sex (A1) unit (A12) day (EDATE10) stay (TIME8) w (F2).
BEGIN DATA
42 "Łódź" M "intensive" 01.02.2003 10:11:12 1
1234 "unknown" F "medical ward" 31.12.1999 36:00:00 2
7 "refused" X "intensive" . . 1
END DATA.
FORMATS zip (N4).
MISSING VALUES town ("unknown", "refused") sex ("X").
VALUE LABELS sex "M" "muž" "F" "žena" / unit "intensive" "ICU" "medical ward" "Ward".
WEIGHT BY w.
SAVE OUTFILE='texts.sav'.
