' From a formula's arguments to Python, and from its answer to values and real errors.
Option Explicit
Option Private Module

Private Const ERROR_NUM As Long = 2036
Private Const ERROR_VALUE As Long = 2015
Private Const ERROR_NA As Long = 2042

' Text in this project is ASCII, with any other letter written as a backslash and four hexadecimal digits.
Public Function XtText(ByVal coded As String) As String
    Dim pieces As Variant
    Dim i As Long
    pieces = Split(coded, "\")
    For i = 1 To UBound(pieces)
        pieces(i) = ChrW(CLng("&H" & Left$(pieces(i), 2)) * 256 + CLng("&H" & Mid$(pieces(i), 3, 2))) & Mid$(pieces(i), 5)
    Next i
    XtText = Join(pieces, "")
End Function

Public Function XtIsFault(ByVal answer As Variant) As Boolean
    If VarType(answer) = vbString Then XtIsFault = Left$(answer, 8) = "#VALUE! " Or Left$(answer, 6) = "#NUM! "
End Function

' Values cross to Python in one call, where a Range would be read back in several.
Public Function XtValue(Optional given As Variant) As Variant
    If IsMissing(given) Then
        XtValue = Empty
    ElseIf Not IsObject(given) Then
        XtValue = given
    ElseIf given.Areas.Count > 1 Then
        XtValue = CVErr(ERROR_VALUE)
    Else
        XtValue = ValuesOf(given)
    End If
End Function

' Whole columns are cut one row below the last that is in use. Python refuses a range that is still too large.
Private Function ValuesOf(ByVal block As Range) As Variant
    Dim lastRow As Long
    If block.Rows.Count = block.Worksheet.Rows.Count Then
        lastRow = block.Worksheet.UsedRange.Row + block.Worksheet.UsedRange.Rows.Count - 1
        If lastRow < block.Rows.Count Then Set block = block.Resize(lastRow + 1)
    End If
    If block.CountLarge > @MOST_CELLS@ Then
        ValuesOf = @TOO_LARGE@
    Else
        ValuesOf = block.Value
    End If
End Function

Public Function XtCall(ByVal functionName As String, ByVal given As Variant) As Variant
    Dim answer As Variant
    Dim book As Workbook
    Set book = CallersBook()
    On Error GoTo noPython
    If Not book Is Nothing Then XtCalculateIn book.Path, book.Name
    answer = XtPython("xlthermal.udfs", functionName, given)
    On Error GoTo 0
    If XtIsFault(answer) Then
        NoteCaller
        XtCall = CVErr(IIf(Left$(answer, 5) = "#NUM!", ERROR_NUM, ERROR_VALUE))
    Else
        XtCall = WithGaps(answer)
    End If
    Exit Function
noPython:
    If functionName = "XT_ERRORS" Then
        XtCall = Left$(@NO_PYTHON@ & " " & Err.Description, 255)
    Else
        XtCall = CVErr(ERROR_VALUE)
    End If
End Function

' A macro that calls a function has no cell, and means the workbook in view.
Private Function CallersBook() As Workbook
    On Error GoTo notACell
    Set CallersBook = ActiveWorkbook
    Set CallersBook = Application.Caller.Parent.Parent
notACell:
End Function

Private Sub NoteCaller()
    On Error GoTo notACell
    XtPython "xlthermal.hosts.excel_actions", "note_cell", Array(Application.Caller.Parent.Name & "!" & Application.Caller.Address(False, False))
notACell:
End Sub

' A chart skips #N/A, but draws text as zero.
Private Function WithGaps(ByVal answer As Variant) As Variant
    Dim i As Long
    Dim j As Long
    If Not IsArray(answer) Then
        answer = Gap(answer)
    ElseIf IsTable(answer) Then
        For i = LBound(answer, 1) To UBound(answer, 1)
            For j = LBound(answer, 2) To UBound(answer, 2)
                answer(i, j) = Gap(answer(i, j))
            Next j
        Next i
    Else
        For i = LBound(answer) To UBound(answer)
            answer(i) = Gap(answer(i))
        Next i
    End If
    WithGaps = answer
End Function

Private Function Gap(ByVal content As Variant) As Variant
    Gap = content
    If VarType(content) = vbString Then
        If content = "#N/A" Then Gap = CVErr(ERROR_NA)
    End If
End Function

Private Function IsTable(ByVal answer As Variant) As Boolean
    On Error GoTo oneRow
    IsTable = UBound(answer, 2) >= LBound(answer, 2)
oneRow:
End Function
