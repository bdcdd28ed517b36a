Attribute VB_Name = "AlbButtons"
' The ribbon's buttons. Each starts Python, which does the work through xlwings.
' No setting is read from a workbook or from its folder, and its name travels as hex digits,
' so that nothing about a received workbook can choose what runs.
Option Explicit

Private Const TITLE As String = "Line Balance"
Private Const NO_PYTHON As String = "Line Balance could not run Python. {doctor_advice}"

Public Sub AlbNewStudy(control As Object)
    If ActiveWorkbook Is Nothing Then Workbooks.Add
    Press "new_study"
End Sub

Public Sub AlbCheck(control As Object)
    Press "check"
End Sub

Public Sub AlbLinks(control As Object)
    Press "links"
End Sub

Public Sub AlbBalance(control As Object)
    Press "balance"
End Sub

Public Sub AlbRebalance(control As Object)
    Press "rebalance"
End Sub

Public Sub AlbSimulate(control As Object)
    Press "simulate"
End Sub

Public Sub AlbWhatIf(control As Object)
    Press "what_if"
End Sub

Public Sub AlbCompare(control As Object)
    Press "compare"
End Sub

Public Sub AlbSelfTest(control As Object)
    If ActiveWorkbook Is Nothing Then Workbooks.Add
    Press "self_test"
End Sub

Private Sub Press(ByVal button As String)
    Dim code As String, book As String, worked As Boolean
    If button Like "*[!a-z_]*" Then Exit Sub
    If ActiveWorkbook Is Nothing Then
        MsgBox "Open your workbook first. If it is in Protected View, click Enable Editing.", vbInformation, TITLE
        Exit Sub
    End If
    code = "from alb_xl.excel.ribbon import press; press('" & button & "')"
    book = InHex(ActiveWorkbook.Name)
    Application.StatusBar = TITLE & ": starting"
    On Error GoTo finish
    ' -P keeps the current folder, which may be the workbook's, off Python's import path.
#If Mac Then
    ' xlwings' script starts Python in the background, and takes six fields joined by bars.
    Dim python As String, fields As String
    python = "'" & Replace(AlbPython(), "'", "'\''") & "'"
    python = "if [ ! -x " & python & " ]; then exit 1; fi; " & python & " -P"
    fields = "false|" & python & "|" & code & "|" & book & "|Excel|/dev/null"
    If AppleScriptTask("xlwings-{xlwings_version}.applescript", "VbaHandler", fields) <> "1" Then Exit Sub
#Else
    Dim commandLine As String
    commandLine = """" & AlbPython() & """ -P -c """ & code & """ --wb=" & book & " --hwnd=" & Application.Hwnd
    Dim hadEvents As Boolean
    hadEvents = Application.EnableEvents
    worked = (CreateObject("WScript.Shell").Run(commandLine, 0, True) = 0)
    If Not worked Then GiveSettingsBack hadEvents
#End If
finish:
    Application.StatusBar = False
    If Not worked Then MsgBox NO_PYTHON, vbExclamation, TITLE
End Sub

' Excel does not reset what a Python in another process has changed. Without its alerts it could quit
' without asking to save.
Private Sub GiveSettingsBack(ByVal hadEvents As Boolean)
    On Error Resume Next
    Application.Interactive = True
    Application.DisplayAlerts = True
    Application.ScreenUpdating = True
    Application.EnableEvents = hadEvents
End Sub

Private Function InHex(ByVal words As String) As String
    Dim i As Long, digits As String
    For i = 1 To Len(words)
        digits = digits & Right$("000" & Hex$(AscW(Mid$(words, i, 1))), 4)
    Next i
    InHex = digits
End Function
