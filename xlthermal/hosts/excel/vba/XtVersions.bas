' Which version of xlthermal a workbook's results are from, and what another version changes.
' The records are hidden names, which travel with the file and take no cell.
Option Explicit
Option Private Module

Private Const VERSION_NAME As String = "xlthermal_version"
Private Const LAST_RUN_NAME As String = "xlthermal_last_run"
Private Const ROUNDING As Double = 0.000001

' Python is asked, since the add-in outlives an upgrade by pip.
Public Function XtInstalledVersion() As String
    XtInstalledVersion = XtPython(ACTIONS, "version", Array(0))
End Function

' The version that last entered the formulas, or else the one that wrote the file. Blank if neither is known.
Public Function XtVersionOf(ByVal book As Workbook) As String
    Dim comments As String
    XtVersionOf = Replace(Mid$(NamedFormula(book, VERSION_NAME), 2), """", "")
    comments = XtProperty(book, "Comments")
    If XtVersionOf = "" And comments Like "xlthermal #*" Then XtVersionOf = Split(comments, " ")(1)
    XtVersionOf = Left$(XtVersionOf, 20)
End Function

Public Sub XtRecordVersion(ByVal book As Workbook)
    Dim installed As String
    installed = XtInstalledVersion()
    If XtVersionOf(book) <> installed Then Record book, VERSION_NAME, "=""" & installed & """"
End Sub

Public Function XtLastRun(ByVal page As Worksheet) As String
    XtLastRun = NamedFormula(page, LAST_RUN_NAME)
End Function

Public Sub XtRecordRun(ByVal page As Worksheet, ByVal content As String)
    If content <> "" Then Record page, LAST_RUN_NAME, content
End Sub

Public Function XtProperty(ByVal book As Workbook, ByVal title As String) As String
    On Error GoTo notSet
    XtProperty = book.BuiltinDocumentProperties(title).Value
notSet:
End Function

Public Function XtAgreesToUpdate(ByVal book As Workbook) As Boolean
    Dim question As String
    If XtVersionOf(book) = "" Then
        question = @FROM_ELSEWHERE@
    Else
        question = Replace(@FROM_ANOTHER_VERSION@, "{earlier}", XtVersionOf(book))
    End If
    question = book.Name & vbLf & question & vbLf & vbLf & Replace(@CALCULATE_AGAIN@, "{installed}", XtInstalledVersion())
    XtAgreesToUpdate = MsgBox(question, vbYesNo + vbQuestion + vbDefaultButton2, "xlthermal") = vbYes
End Function

' For each sheet, its values from A1. One more row makes them a table, even on an empty sheet.
Public Function XtValuesOf(ByVal book As Workbook) As Collection
    Dim page As Worksheet
    Set XtValuesOf = New Collection
    For Each page In book.Worksheets
        With page.UsedRange
            XtValuesOf.Add page.Range("A1").Resize(.Row + .Rows.Count, .Column + .Columns.Count - 1).Value2
        End With
    Next page
End Function

Public Sub XtTellChanges(ByVal book As Workbook, ByVal before As Collection)
    Dim page As Worksheet
    Dim earlier As Variant
    Dim later As Variant
    Dim changes As Long
    Dim first As String
    Dim number As Long
    Dim i As Long
    Dim j As Long
    For Each page In book.Worksheets
        number = number + 1
        earlier = before(number)
        later = page.Range("A1").Resize(UBound(earlier, 1), UBound(earlier, 2)).Value2
        For i = 1 To UBound(earlier, 1)
            For j = 1 To UBound(earlier, 2)
                If Differs(earlier(i, j), later(i, j)) Then
                    changes = changes + 1
                    If changes = 1 Then first = page.Name & "!" & page.Cells(i, j).Address(False, False)
                End If
            Next j
        Next i
    Next page
    If changes > 0 Then MsgBox Replace(Replace(@CELLS_CHANGED@, "{count}", changes), "{cell}", first), vbExclamation, "xlthermal"
End Sub

' A template saves a hard space for an empty text.
Private Function Differs(ByVal earlier As Variant, ByVal later As Variant) As Boolean
    If VarType(earlier) = vbDouble And VarType(later) = vbDouble Then
        Differs = Abs(later - earlier) > ROUNDING * Abs(earlier)
    Else
        Differs = Replace(CStr(earlier), ChrW(160), "") <> Replace(CStr(later), ChrW(160), "")
    End If
End Function

Private Function NamedFormula(ByVal owner As Object, ByVal title As String) As String
    On Error GoTo noSuchName
    NamedFormula = owner.Names(title).RefersTo
noSuchName:
End Function

Private Sub Record(ByVal owner As Object, ByVal title As String, ByVal content As String)
    On Error GoTo isProtected
    owner.Names.Add Name:=title, RefersTo:=content, Visible:=False
isProtected:
End Sub
