' Excel saves an add-in's function with the author's path to it, and Calc with a service name.
' Entering each formula again under its bare name binds it to the add-in on this machine.
' That also calculates it, and AutoSave keeps the result. So a formula that is bound already is left alone.
Option Explicit
Option Private Module

Private waiting As New Collection

' A workbook that leaves Protected View is opened before it can be changed, so it waits until it is activated.
Public Sub XtOpened(ByVal book As Workbook)
    On Error GoTo leaveIt
    If book.IsAddin Then Exit Sub
    If Not MayBeOurs(book) Then Exit Sub
    If Application.ProtectedViewWindows.Count > 0 Then
        waiting.Add book.Name
    Else
        MendOpened book
    End If
leaveIt:
End Sub

Public Sub XtActivated(ByVal book As Workbook)
    Dim i As Long
    On Error GoTo leaveIt
    For i = waiting.Count To 1 Step -1
        If waiting(i) = book.Name Then
            waiting.Remove i
            MendOpened book
        End If
    Next i
leaveIt:
End Sub

' Enters every formula of ours again, and asks nothing.
Public Sub XtRelinkBook(ByVal book As Workbook)
    Dim found As Collection
    Set found = OurCellsIn(book)
    If found.Count = 0 Then Exit Sub
    If XtHasPython() Then EnterAll book, found
End Sub

' No cell is read for this. Calc leaves no sign of our functions in a file, so any file that it saved may hold them.
Private Function MayBeOurs(ByVal book As Workbook) As Boolean
    MayBeOurs = XtVersionOf(book) <> "" Or LinkToAddIn(book) <> "" Or XtProperty(book, "Application Name") Like "LibreOffice*"
End Function

' Excel lists the add-in among a workbook's links once a formula there has been bound to it, here or elsewhere.
Private Function LinkToAddIn(ByVal book As Workbook) As String
    Dim links As Variant
    Dim link As Variant
    links = book.LinkSources(xlExcelLinks)
    If Not IsArray(links) Then Exit Function
    For Each link In links
        If LCase$(link) Like "*xlthermal.xlam" Then LinkToAddIn = link
    Next link
End Function

' With no Python nothing is entered, since that would replace the saved values with errors.
Private Sub MendOpened(ByVal book As Workbook)
    Dim found As Collection
    Dim broken As Collection
    Dim earlier As String
    Set found = OurCellsIn(book)
    If found.Count = 0 Then Exit Sub
    Set broken = BrokenAmong(found, LinkToAddIn(book) <> "")
    earlier = XtVersionOf(book)
    If earlier = "" And broken.Count = 0 Then Exit Sub
    If Not XtHasPython() Then Exit Sub
    If earlier = XtInstalledVersion() Then
        EnterAll book, broken
    ElseIf XtAgreesToUpdate(book) Then
        UpdateAndTell book, found
    End If
End Sub

' In a workbook with no link, such as a new template, no formula has been bound yet.
Private Function BrokenAmong(ByVal found As Collection, ByVal isLinked As Boolean) As Collection
    Dim cell As Object
    Set BrokenAmong = New Collection
    For Each cell In found
        If Not isLinked Then
            BrokenAmong.Add cell
        ElseIf XtBareNames(cell.Formula) <> cell.Formula Or ShowsUnknownName(cell.Value) Then
            BrokenAmong.Add cell
        End If
    Next cell
End Function

Private Function ShowsUnknownName(ByVal content As Variant) As Boolean
    If IsError(content) Then ShowsUnknownName = (CStr(content) = CStr(CVErr(xlErrName)))
End Function

Private Sub UpdateAndTell(ByVal book As Workbook, ByVal found As Collection)
    Dim before As Collection
    Set before = XtValuesOf(book)
    EnterAll book, found
    XtTellChanges book, before
End Sub

Private Sub EnterAll(ByVal book As Workbook, ByVal found As Collection)
    Dim cell As Object
    Dim wasSaved As Boolean
    If found.Count = 0 Then Exit Sub
    wasSaved = book.Saved
    For Each cell In found
        Reenter cell
    Next cell
    book.Saved = wasSaved
    XtRecordVersion book
End Sub

Private Function OurCellsIn(ByVal book As Workbook) As Collection
    Dim page As Worksheet
    Dim cell As Range
    Set OurCellsIn = New Collection
    For Each page In book.Worksheets
        If Not page.ProtectContents Then
            For Each cell In OurCells(page)
                OurCellsIn.Add cell
            Next cell
        End If
    Next page
End Function

' Range.Find would be quicker, but it changes what the user's own Find dialog remembers.
Private Function OurCells(ByVal page As Worksheet) As Collection
    Dim area As Range
    Dim formulas As Variant
    Dim i As Long
    Dim j As Long
    Set OurCells = New Collection
    On Error GoTo noFormulas
    For Each area In page.UsedRange.SpecialCells(xlCellTypeFormulas).Areas
        formulas = area.Formula
        If IsArray(formulas) Then
            For i = 1 To UBound(formulas, 1)
                For j = 1 To UBound(formulas, 2)
                    If IsOurs(formulas(i, j)) Then OurCells.Add area.Cells(i, j)
                Next j
            Next i
        ElseIf IsOurs(formulas) Then
            OurCells.Add area.Cells(1, 1)
        End If
    Next area
noFormulas:
End Function

Private Function IsOurs(ByVal content As String) As Boolean
    IsOurs = UCase$(content) Like "*[!A-Z0-9_]XT_*(*"
End Function

' The cell is an Object because Excel 2019 and earlier have no Formula2.
Private Sub Reenter(ByVal cell As Object)
    Dim content As String
    On Error Resume Next
    If cell.HasArray Then
        If cell.Address = cell.CurrentArray.Cells(1, 1).Address Then
            cell.CurrentArray.FormulaArray = XtBareNames(cell.FormulaArray)
        End If
        Exit Sub
    End If
    content = cell.Formula2
    If Err.Number <> 0 Then
        cell.Formula = XtBareNames(cell.Formula)
    ElseIf Not EnteredWithoutAt(cell, XtBareNames(content)) Then
        cell.Formula2 = XtBareNames(content)
    End If
End Sub

' Excel shows a formula from a file as =@XT_..., which means "the first value only". The sign is dropped where
' there is only one value. Elsewhere it may be meant, and a merged cell cannot hold a formula without it.
Private Function EnteredWithoutAt(ByVal cell As Object, ByVal content As String) As Boolean
    On Error GoTo keepIt
    If Not UCase$(content) Like "=@XT_*" Or cell.MergeCells Then Exit Function
    cell.Formula2 = "=" & Mid$(content, 3)
    EnteredWithoutAt = Not cell.HasSpill And Not IsError(cell.Value)
keepIt:
End Function

Public Function XtBareNames(ByVal content As String) As String
    Dim pieces As Variant
    Dim i As Long
    pieces = Split(content, """")
    For i = 0 To UBound(pieces) Step 2 ' the odd pieces are the user's own texts
        pieces(i) = WithoutPaths(pieces(i))
        pieces(i) = Replace(pieces(i), "xlthermal.xlam!", "", 1, -1, vbTextCompare)
        pieces(i) = Replace(pieces(i), "@CALC_SERVICE@.XT_", "XT_", 1, -1, vbTextCompare)
        pieces(i) = Replace(pieces(i), "_xludf.XT_", "XT_", 1, -1, vbTextCompare)
    Next i
    XtBareNames = Join(pieces, """")
End Function

' Drops each 'any path\xlthermal.xlam'! In such a path, an apostrophe is doubled.
Private Function WithoutPaths(ByVal content As String) As String
    Const ENDING As String = "xlthermal.xlam'!"
    Dim closing As Long
    Dim opening As Long
    Do
        closing = InStr(1, content, ENDING, vbTextCompare)
        If closing = 0 Then Exit Do
        opening = InStrRev(Replace(Left$(content, closing), "''", "__"), "'")
        If opening = 0 Then Exit Do
        content = Left$(content, opening - 1) & Mid$(content, closing + Len(ENDING))
    Loop
    WithoutPaths = content
End Function
