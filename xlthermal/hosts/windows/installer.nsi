; The installer. build.py gives it VERSION, COMPRESSOR, perhaps SIGNING_PYTHON, texts.nsh and the folder "payload".
; Switches: /S asks nothing, /LANG=ja or /LANG=en, /NOADDIN. The status is 0, or one of these:
!define NOT_INSTALLED 2
!define NO_ADD_IN 3

Target amd64-unicode
SetCompressor /SOLID ${COMPRESSOR}
RequestExecutionLevel user
ManifestDPIAware true
AllowSkipFiles off
Name "xlthermal"
BrandingText "xlthermal ${VERSION}"
OutFile "built.exe"
!ifdef SIGNING_PYTHON
    !uninstfinalize '"${SIGNING_PYTHON}" -m xlthermal.hosts.windows.signing "%1"' = 0
!endif

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh
!include Sections.nsh

!define KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\xlthermal"
!define MENU "$SMPROGRAMS\xlthermal"
!define PYTHON "$INSTDIR\python\python.exe"
!define SHORTCUTS "-m xlthermal.hosts.windows.shortcuts $Spoken"
!define ADD_IN "$APPDATA\Microsoft\Excel\XLSTART\xlthermal.xlam"
!define MILLISECONDS_FOR_PYTHON 300000

Var Spoken ; "en" or "ja"

!define MUI_COMPONENTSPAGE_NODESC
!define MUI_WELCOMEPAGE_TEXT "$(Welcome)"
!define MUI_FINISHPAGE_TEXT "$(Finished)"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_COMPONENTS
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE Japanese
!insertmacro MUI_RESERVEFILE_LANGDLL
ReserveFile /plugin System.dll
!include texts.nsh

; Windows lets nobody write to a program that runs, or to an add-in that Excel has open.
!macro RequireClosed FILE
    ${DoWhile} ${FileExists} "${FILE}"
        ClearErrors
        FileOpen $0 "${FILE}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(InUse)" /SD IDCANCEL IDRETRY`
            SetErrorLevel ${NOT_INSTALLED}
            Quit
        ${EndIf}
    ${Loop}
!macroend

!macro RequireAllClosed
    !insertmacro RequireClosed "${PYTHON}"
    !insertmacro RequireClosed "$INSTDIR\python\pythonw.exe"
    !insertmacro RequireClosed "${ADD_IN}"
!macroend

; Their names are in the language of the last installation, so they are on record.
!macro RemoveShortcuts
    ReadRegStr $0 HKCU "${KEY}" "DesktopShortcut"
    ${If} $0 != ""
        Delete "$0"
    ${EndIf}
    Delete "${MENU}\*.lnk"
    RMDir "${MENU}"
!macroend

; $0 is 1 if xlwings' DLL can start a Python in $INSTDIR. It goes through the code page, and takes "$(" for a macro.
Function CanStartHere
    System::Call 'kernel32::WideCharToMultiByte(i 0, i 0x400, w "$INSTDIR", i -1, m .r1, i ${NSIS_MAX_STRLEN}, p 0, p 0)'
    StrCpy $0 0
    ${If} $1 S== $INSTDIR
        StrCpy $0 1
    ${EndIf}
    StrLen $2 $INSTDIR
    ${For} $3 0 $2
        StrCpy $1 $INSTDIR 2 $3
        ${If} $1 == "$$("
            StrCpy $0 0
        ${EndIf}
    ${Next}
FunctionEnd

; A new folder among the program data, in which only its owner may write: elsewhere there, every user may.
Function MakeFolderOutsideTheProfile
    StrCpy $1 "D:P(A;OICI;FA;;;OW)(A;OICI;FA;;;SY)(A;OICI;FA;;;BA)(A;OICI;FRFX;;;BU)"
    System::Call 'advapi32::ConvertStringSecurityDescriptorToSecurityDescriptorW(w r1, i 1, *p .r2, p 0)'
    System::Call '*(p 24, p r2, p 0) p .r3' ; SECURITY_ATTRIBUTES
    ${For} $4 1 999
        StrCpy $INSTDIR "$COMMONPROGRAMDATA\xlthermal-$4"
        System::Call 'kernel32::CreateDirectoryW(w "$INSTDIR", p r3) i .r0'
        ${If} $0 != 0
            Return
        ${EndIf}
    ${Next}
    Call GiveUp
FunctionEnd

Function ChooseFolder
    ReadRegStr $INSTDIR HKCU "${KEY}" "InstallLocation"
    ${If} $INSTDIR != ""
    ${AndIf} ${FileExists} "$INSTDIR\uninstall.exe"
        Return
    ${EndIf}
    StrCpy $INSTDIR "$LOCALAPPDATA\Programs\xlthermal"
    Call CanStartHere
    ${If} $0 == 0
        Call MakeFolderOutsideTheProfile
    ${EndIf}
FunctionEnd

Function GiveUp
    MessageBox MB_ICONSTOP "$(NotWritten)" /SD IDOK
    SetErrorLevel ${NOT_INSTALLED}
    Abort
FunctionEnd

; The earlier Python is put aside until the new one is whole, and no file of it stays among the new.
Function ReplacePython
    RMDir /r "$INSTDIR\python.new"
    RMDir /r "$INSTDIR\python.old"
    ClearErrors
    SetOutPath "$INSTDIR\python.new"
    File /r "payload\python\*"
    SetOutPath "$INSTDIR"
    ${If} ${Errors}
        Call GiveUp
    ${EndIf}
    ${If} ${FileExists} "$INSTDIR\python\*"
        Push "python.old"
        Push "python"
        Call RenameFolder
    ${EndIf}
    Push "python"
    Push "python.new"
    Call RenameFolder
    RMDir /r "$INSTDIR\python.old"
FunctionEnd

; A virus scanner holds new files for a while.
Function RenameFolder
    Pop $1
    Pop $2
    ${For} $3 1 60
        ClearErrors
        Rename "$INSTDIR\$1" "$INSTDIR\$2"
        ${IfNot} ${Errors}
            Return
        ${EndIf}
        Sleep 1000
    ${Next}
    Call GiveUp
FunctionEnd

Function .onInstFailed
    ${IfNot} ${FileExists} "$INSTDIR\python\*"
        Rename "$INSTDIR\python.old" "$INSTDIR\python"
    ${EndIf}
    SetOutPath "$TEMP"
    RMDir /r "$INSTDIR\python.new"
    RMDir "$INSTDIR"
FunctionEnd

Function MakeShortcuts
    !insertmacro RemoveShortcuts
    CreateDirectory "${MENU}"
    CreateShortcut "${MENU}\$(Templates).lnk" "${PYTHON}" "${SHORTCUTS} templates"
    CreateShortcut "${MENU}\$(Doctor).lnk" "${PYTHON}" "${SHORTCUTS} doctor"
    CreateShortcut "${MENU}\$(Licences).lnk" "$INSTDIR\licences.txt"
    ${If} $Spoken == "ja"
        CreateShortcut "${MENU}\$(Manual).lnk" "$INSTDIR\manual\udf_docs\windows-ja.html"
    ${Else}
        CreateShortcut "${MENU}\$(Manual).lnk" "$INSTDIR\manual\udf_docs\windows.html"
    ${EndIf}
    ; Nothing can be dropped on the Start menu.
    CreateShortcut "$DESKTOP\$(Drop).lnk" "${PYTHON}" "${SHORTCUTS} run"
    WriteRegStr HKCU "${KEY}" "DesktopShortcut" "$DESKTOP\$(Drop).lnk"
FunctionEnd

Section "$(Program)"
    SectionIn RO
    StrCpy $Spoken "en"
    ${If} $LANGUAGE == ${LANG_JAPANESE}
        StrCpy $Spoken "ja"
    ${EndIf}
    Call ChooseFolder
    !insertmacro RequireAllClosed
    Call ReplacePython
    RMDir /r "$INSTDIR\manual"
    File /r "payload\manual"
    File "payload\licences.txt"
    File "payload\xlthermal.cmd"
    WriteUninstaller "$INSTDIR\uninstall.exe"
    Call MakeShortcuts
    WriteRegStr HKCU "${KEY}" "DisplayName" "xlthermal"
    WriteRegStr HKCU "${KEY}" "DisplayVersion" "${VERSION}"
    WriteRegStr HKCU "${KEY}" "InstallLocation" "$INSTDIR"
    WriteRegStr HKCU "${KEY}" "InstallerLanguage" "$LANGUAGE"
    WriteRegStr HKCU "${KEY}" "UninstallString" '"$INSTDIR\uninstall.exe"'
    WriteRegStr HKCU "${KEY}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
    WriteRegDWORD HKCU "${KEY}" "NoModify" 1
    WriteRegDWORD HKCU "${KEY}" "NoRepair" 1
SectionEnd

Section "$(AddIn)" AddInSection
    nsExec::ExecToLog /TIMEOUT=${MILLISECONDS_FOR_PYTHON} '"${PYTHON}" -m xlthermal install excel --lang $Spoken'
    Pop $0
    ${If} $0 != 0
        SetDetailsView show
        MessageBox MB_ICONEXCLAMATION "$(NoAddIn)" /SD IDOK
        SetErrorLevel ${NO_ADD_IN}
    ${EndIf}
SectionEnd

; An add-in from the earlier version would name a DLL that has gone.
Section "-Without the add-in"
    ${IfNot} ${SectionIsSelected} ${AddInSection}
    ${AndIf} ${FileExists} "${ADD_IN}"
        nsExec::ExecToLog /TIMEOUT=${MILLISECONDS_FOR_PYTHON} '"${PYTHON}" ${SHORTCUTS} remove excel'
        Pop $0
    ${EndIf}
SectionEnd

Function .onInit
    ${GetParameters} $0
    ClearErrors
    ${GetOptions} $0 "/NOADDIN" $1
    ${IfNot} ${Errors}
        !insertmacro UnselectSection ${AddInSection}
    ${EndIf}
    ${GetOptions} $0 "/LANG=" $1
    ${If} $1 == "ja"
        StrCpy $LANGUAGE ${LANG_JAPANESE}
    ${ElseIf} $1 == "en"
        StrCpy $LANGUAGE ${LANG_ENGLISH}
    ${Else}
        !define MUI_LANGDLL_ALLLANGUAGES
        !define MUI_LANGDLL_WINDOWTITLE "xlthermal"
        !define MUI_LANGDLL_INFO "Language / 言語"
        !insertmacro MUI_LANGDLL_DISPLAY
    ${EndIf}
FunctionEnd

Function un.onInit
    ReadRegStr $0 HKCU "${KEY}" "InstallerLanguage"
    ${If} $0 != ""
        StrCpy $LANGUAGE $0
    ${EndIf}
    ; A copy of the uninstaller would otherwise clear the folder that it stands in.
    ReadRegStr $0 HKCU "${KEY}" "InstallLocation"
    ${If} $0 != ""
        StrCpy $INSTDIR $0
    ${ElseIfNot} ${FileExists} "$INSTDIR\xlthermal.cmd"
        Abort
    ${EndIf}
FunctionEnd

; Only what was installed is removed. A file that the user has put in the folder stays.
Section Uninstall
    StrCpy $Spoken "en"
    !insertmacro RequireAllClosed
    nsExec::ExecToLog /TIMEOUT=${MILLISECONDS_FOR_PYTHON} '"${PYTHON}" ${SHORTCUTS} remove excel calc'
    Pop $0
    ${If} $0 != 0
        Delete "${ADD_IN}" ; with a damaged Python, it could only show errors
    ${EndIf}
    !insertmacro RemoveShortcuts
    RMDir /r "$INSTDIR\python"
    RMDir /r "$INSTDIR\python.new"
    RMDir /r "$INSTDIR\python.old"
    RMDir /r "$INSTDIR\manual"
    Delete "$INSTDIR\licences.txt"
    Delete "$INSTDIR\xlthermal.cmd"
    Delete "$INSTDIR\uninstall.exe"
    SetOutPath "$TEMP"
    RMDir "$INSTDIR"
    DeleteRegKey HKCU "${KEY}"
SectionEnd
