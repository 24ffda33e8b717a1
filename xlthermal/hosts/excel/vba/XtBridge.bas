' The way to Python, through the DLL of xlwings. Nothing here reads a setting from a workbook or a file,
' so an opened workbook can choose neither the interpreter nor the import path.
' @BUILD@
Option Explicit
Option Private Module

#If Win64 Then
    Private Const DLL_NAME As String = "xlwings64-@XLWINGS@.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings64-@XLWINGS@.dll" (ByRef server As Variant, ByVal launch As String, ByVal action As Long) As Long
#Else
    Private Const DLL_NAME As String = "xlwings32-@XLWINGS@.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings32-@XLWINGS@.dll" (ByRef server As Variant, ByVal launch As String, ByVal action As Long) As Long
#End If
Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal filePath As LongPtr) As LongPtr

Public Const ACTIONS As String = "xlthermal.hosts.excel_actions"
Public Const PYTHON_DID_NOT_START As Long = 1000
Public Const USER_PRESSED_ESCAPE As Long = 18

' What the DLL is asked to do with a server.
Private Const END_IT As Long = -1
Private Const FIND_IT As Long = 0
Private Const START_IT As Long = 1

Private starts As Long
Private isStarted As Boolean
Private failure As String
Private callersFolder As String
Private callersName As String

' Calls a Python function. A Python that has died is replaced, once for each call.
Public Function XtPython(ByVal moduleName As String, ByVal functionName As String, ByVal given As Variant) As Variant
    Dim number As Long
    Dim cause As String
    RequirePython
    On Error Resume Next
    XtPython = Served(moduleName, functionName, given)
    number = Err.Number
    cause = Err.Description
    On Error GoTo 0
    If number = 0 Then Exit Function
    If number = USER_PRESSED_ESCAPE Then Err.Raise number
    If IsAlive() Then Err.Raise number, "xlthermal", cause
    isStarted = False
    RequirePython
    XtPython = Served(moduleName, functionName, given)
End Function

' Starts Python if need be. The DLL may wait two minutes for it, so a failure is remembered, and told once.
Public Function XtHasPython() As Boolean
    If Not isStarted And failure = "" Then
        If XtStart() <> "" Then MsgBox @NO_PYTHON@ & vbLf & vbLf & Left$(failure, 500), vbCritical, "xlthermal"
    End If
    XtHasPython = isStarted
End Function

' Why a new Python did not start; blank if it did.
Public Function XtStart() As String
    Dim dllPath As String
    Dim server As Variant
    isStarted = False
    failure = ""
    On Error GoTo failed
    dllPath = @DLL_FOLDER@ & "\" & DLL_NAME
    If LoadLibraryW(StrPtr(dllPath)) = 0 Then Err.Raise PYTHON_DID_NOT_START, "xlthermal", @NO_DLL@ & " " & dllPath
    If starts > 0 Then XLPyDLLActivateAuto server, LaunchText(), END_IT
    starts = starts + 1
    If XLPyDLLActivateAuto(server, LaunchText(), START_IT) <> 0 Then Err.Raise PYTHON_DID_NOT_START, "xlthermal", CStr(server)
    server.CallUDF ACTIONS, "ready", Array(0)
    If callersName <> "" Then server.CallUDF ACTIONS, "calculate_in", Array(callersFolder, callersName)
    isStarted = True
    Exit Function
failed:
    If Err.Number = USER_PRESSED_ESCAPE Then Err.Raise USER_PRESSED_ESCAPE
    failure = "(" & Err.Number & ") " & Err.Description
    XtStart = failure
End Function

' Tells Python which workbook's cells call it, if that has changed. A relative path to a data file starts in its folder.
Public Sub XtCalculateIn(ByVal folder As String, ByVal bookName As String)
    If folder = callersFolder And bookName = callersName Then Exit Sub
    XtPython ACTIONS, "calculate_in", Array(folder, bookName)
    callersFolder = folder
    callersName = bookName
End Sub

' A press of a button is worth one more try.
Public Sub XtForgetFailure()
    failure = ""
End Sub

Private Sub RequirePython()
    If Not XtHasPython() Then Err.Raise PYTHON_DID_NOT_START, "xlthermal", failure
End Sub

' The DLL keeps one server for each text, and may go on handing out a dead one. So each start has a text of its own.
Private Function LaunchText() As String
    LaunchText = @LAUNCH@ & " " & starts
End Function

Private Function Served(ByVal moduleName As String, ByVal functionName As String, ByVal given As Variant) As Variant
    Dim server As Variant
    If XLPyDLLActivateAuto(server, LaunchText(), FIND_IT) <> 0 Then Err.Raise PYTHON_DID_NOT_START, "xlthermal", CStr(server)
    Served = server.CallUDF(moduleName, functionName, given)
End Function

Private Function IsAlive() As Boolean
    On Error GoTo dead
    Served ACTIONS, "ready", Array(0)
    IsAlive = True
dead:
End Function
