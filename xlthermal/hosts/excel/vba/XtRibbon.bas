' What the ribbon's buttons, Excel's timer and xlthermal doctor call.
Option Explicit

Public Sub XtOnNew(ByVal control As Object)
    OpenAsNew control.Tag
End Sub

Public Sub XtOnHelp(ByVal control As Object)
    OpenAsNew "help"
End Sub

Public Sub XtOnRun(ByVal control As Object)
    XtSolveCase "start"
End Sub

Public Sub XtOnView(ByVal control As Object)
    Dim bookName As String
    XtForgetFailure
    On Error GoTo failed
    If Not ActiveWorkbook Is Nothing Then bookName = ActiveWorkbook.Name
    XtSucceeded XtPython(ACTIONS, "open_viewer", Array(bookName, "@LANGUAGE@"))
    Exit Sub
failed:
    XtTell Err.Number, Err.Description
End Sub

Public Sub XtOnStudy(ByVal control As Object)
    XtSolveCase "start_study"
End Sub

Public Sub XtOnFit(ByVal control As Object)
    XtSolveCase "start_fit"
End Sub

Public Sub XtAtTick()
    XtFollowRun 0
End Sub

Public Sub XtAtEscape()
    XtEscape
End Sub

' Shows no message, which nobody could close in a hidden Excel.
Public Function XtStartForDoctor() As String
    XtStartForDoctor = XtStart()
End Function

Public Sub XtRelinkActive()
    XtRelinkBook ActiveWorkbook
End Sub

Private Sub OpenAsNew(ByVal template As String)
    Dim answer As String
    XtForgetFailure
    On Error GoTo failed
    answer = XtPython(ACTIONS, "template_file", Array(template, "@LANGUAGE@"))
    If XtSucceeded(answer) Then XtRelinkBook Workbooks.Add(answer)
    Exit Sub
failed:
    XtTell Err.Number, Err.Description
End Sub
