' Run, Study and Fit. Python solves in a thread, and Excel's timer asks how far it is. A loop with DoEvents would be
' ended, with no error, by a user who begins to edit a cell; the timer waits until the editing is over.
Option Explicit
Option Private Module

Private Const SECONDS_FOR_A_QUICK_CASE As Double = 2

Private isRunning As Boolean
Private isFit As Boolean
Private book As Workbook
Private solved As Worksheet

Public Sub XtSolveCase(ByVal action As String)
    Dim state As Variant
    If isRunning Then
        AskToStop
        Exit Sub
    End If
    If Not Application.ActiveProtectedViewWindow Is Nothing Then
        MsgBox @PROTECTED_VIEW@, vbExclamation, "xlthermal"
        Exit Sub
    End If
    isFit = (action = "start_fit")
    Set book = ActiveWorkbook
    Set solved = CaseSheet()
    If solved Is Nothing Then
        MsgBox @NO_CASE@, vbExclamation, "xlthermal"
        Exit Sub
    End If
    XtForgetFailure
    On Error GoTo failed
    Application.EnableCancelKey = xlErrorHandler
    ' The folder is only where a relative weather file is looked for, and where a study keeps its journal.
    state = XtPython(ACTIONS, action, Array(CellsOf(solved), solved.Name, book.Name, "@LANGUAGE@", book.Path, RecordCells()))
    isRunning = True
    Application.OnKey "{ESC}", OurMacro("XtAtEscape")
    XtFollowRun SECONDS_FOR_A_QUICK_CASE
    Exit Sub
failed:
    XtTell Err.Number, Err.Description
End Sub

Public Sub XtFollowRun(ByVal seconds As Double)
    Dim state As Variant
    Dim wasEdited As Boolean
    Dim remarks As String
    If Not isRunning Then Exit Sub
    On Error GoTo failed
    Application.EnableCancelKey = xlDisabled ' Esc would end this macro, and the run with it, without asking
    state = XtPython(ACTIONS, "wait", Array(seconds))
    If VarType(state) <> vbString Then
        Application.StatusBar = @SOLVING@ & " " & Format$(state, "0%")
        Application.OnTime Now + TimeSerial(0, 0, 1), OurMacro("XtAtTick")
        Exit Sub
    End If
    If IsOpen() And Not XtIsFault(state) Then wasEdited = Not IsAsSent()
    If Not XtIsFault(state) Then remarks = RemarksOnRun(IsOpen())
    XtEndRun
    If IsOpen() And Not XtIsFault(state) Then ShowInCells solved
    If XtSucceeded(state) Then AddSheets state
    If remarks <> "" Then MsgBox remarks, vbExclamation, "xlthermal"
    If wasEdited Then MsgBox @EDITED@, vbExclamation, "xlthermal"
    Exit Sub
failed:
    XtTell Err.Number, Err.Description
    XtEndRun
End Sub

' What the report does not say. The sheet's record of its last run is compared with this run, and then replaced.
Private Function RemarksOnRun(ByVal hasSheet As Boolean) As String
    Dim lastRun As String
    If hasSheet Then lastRun = XtLastRun(solved)
    RemarksOnRun = "" & XtPython(ACTIONS, "remarks", Array(lastRun))
    If hasSheet Then XtRecordRun solved, "" & XtPython(ACTIONS, "run_record", Array(0))
End Function

' Esc is also the key that cancels a copy.
Public Sub XtEscape()
    If Application.CutCopyMode <> False Then
        Application.CutCopyMode = False
    ElseIf isRunning Then
        AskToStop
    Else
        XtEndRun
    End If
End Sub

Private Sub AskToStop()
    If MsgBox(@STILL_SOLVING@, vbYesNo + vbQuestion + vbDefaultButton2, "xlthermal") = vbYes Then XtEndRun
End Sub

Public Sub XtEndRun()
    On Error Resume Next
    If isRunning Then XtPython ACTIONS, "finish", Array(0)
    isRunning = False
    Application.OnKey "{ESC}"
    Application.StatusBar = False
End Sub

Public Function XtSucceeded(ByVal answer As String) As Boolean
    XtSucceeded = Not XtIsFault(answer)
    If Not XtSucceeded Then MsgBox Mid$(answer, Len("#VALUE! ") + 1), vbExclamation, "xlthermal"
End Function

' A Python that did not start has been told of already.
Public Sub XtTell(ByVal number As Long, ByVal cause As String)
    If number <> USER_PRESSED_ESCAPE And number <> PYTHON_DID_NOT_START Then MsgBox cause & vbLf & @ASK_DOCTOR@, vbCritical, "xlthermal"
End Sub

Private Function OurMacro(ByVal macroName As String) As String
    OurMacro = "'" & Replace(ThisWorkbook.Name, "'", "''") & "'!" & macroName
End Function

Private Function IsOpen() As Boolean
    Dim other As Workbook
    For Each other In Application.Workbooks
        If other Is book Then IsOpen = True
    Next other
End Function

Private Function IsAsSent() As Boolean
    On Error GoTo sheetIsGone
    IsAsSent = XtPython(ACTIONS, "is_as_sent", Array(CellsOf(solved), RecordCells())) = 1
sheetIsGone:
End Function

' The formulas on the case's sheet can now give the Run's results, though none of their arguments has changed.
Private Sub ShowInCells(ByVal page As Worksheet)
    On Error Resume Next ' the sheet may have been deleted
    page.UsedRange.Calculate
End Sub

Private Function SheetNamed(ByVal english As String, ByVal japanese As String) As Worksheet
    Dim page As Worksheet
    For Each page In book.Worksheets
        If LCase$(Trim$(page.Name)) = english Or Trim$(page.Name) = japanese Then Set SheetNamed = page
    Next page
End Function

' From A1, so that a fault names the right cell.
Private Function CellsOf(ByVal page As Worksheet) As Variant
    page.Calculate ' in manual mode, its formulas could be out of date
    With page.UsedRange
        CellsOf = page.Range(page.Cells(1, 1), .Cells(.Rows.Count, .Columns.Count)).Value
    End With
End Function

' The sheet Readings for a fit, and else the sheet Weather. Empty if there is no such sheet.
Private Function RecordCells() As Variant
    Dim page As Worksheet
    If isFit Then
        Set page = SheetNamed("readings", @READINGS_IN_JAPANESE@)
    Else
        Set page = SheetNamed("weather", @WEATHER_IN_JAPANESE@)
    End If
    If Not page Is Nothing Then RecordCells = CellsOf(page)
End Function

Private Function CaseSheet() As Worksheet
    If book Is Nothing Then Exit Function
    Set CaseSheet = SheetNamed("case", @CASE_IN_JAPANESE@)
    ' In a workbook of several cases, the one in view is meant.
    If LCase$(book.ActiveSheet.Name) Like "case *" Or book.ActiveSheet.Name Like @CASE_IN_JAPANESE@ & " *" Then
        Set CaseSheet = book.ActiveSheet
    End If
End Function

' The sheets go over together, so that the charts keep to them. Earlier results are left as they are.
' If the workbook has been closed or takes no sheet, the results stay open as a workbook of their own.
Private Sub AddSheets(ByVal filePath As String)
    Dim results As Workbook
    Dim first As Long
    Set results = Workbooks.Add(filePath)
    XtRelinkBook results
    If Not IsOpen() Then Exit Sub
    If book.ProtectStructure Then Exit Sub
    first = book.Sheets.Count + 1
    results.Worksheets.Copy After:=book.Sheets(first - 1)
    results.Close SaveChanges:=False
    book.Activate
    book.Sheets(first).Select
End Sub
