; alb-xl's installer. nsis.py defines PAYLOAD, OUTPUT, VERSION, FOUR_NUMBERS, NEEDED_MB and COMPRESS.
;
; There are two folders for the program, python-a and python-b. A new version goes into the one that is not
; in use, and the add-in turns to it only when all else has worked. So a failed upgrade changes nothing.

Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true
; Not solid: that would unpack everything into the temporary folder first, and need twice the room.
SetCompressor lzma
SetCompress ${COMPRESS}
AllowSkipFiles off

!define APP_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\alb-xl"
!define ADDIN "$APPDATA\Microsoft\Excel\XLSTART\alb-xl.xlam"
!define MENU "$SMPROGRAMS\alb-xl"
!define PBS_MARQUEE 8

Name "alb-xl"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\alb-xl"
InstallDirRegKey HKCU "${APP_KEY}" "InstallLocation"
BrandingText "alb-xl ${VERSION}"
ShowInstDetails show
VIProductVersion "${FOUR_NUMBERS}"
VIAddVersionKey "ProductName" "alb-xl"
VIAddVersionKey "FileDescription" "alb-xl setup"
VIAddVersionKey "FileVersion" "${VERSION}"
VIAddVersionKey "LegalCopyright" "MIT licence"

Var OldFolder ; of the installed version, if there is one
Var OldPython ; python-a or python-b
Var NewPython
Var Unfinished ; the folder to remove after a failure
Var Explained ; whether the user has been told of the failure
Var Example

!include "MUI2.nsh"
!include "LogicLib.nsh"
!include "checks.nsh"

!define MUI_WELCOMEPAGE_TITLE "Install alb-xl ${VERSION}"
!define MUI_WELCOMEPAGE_TEXT "alb-xl adds the Line Balance tab to Excel.$\n$\nIt is installed for you only. You need no administrator and no internet connection. It takes about a minute.$\n$\nClose Excel, and click Install."
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!define MUI_FINISHPAGE_TITLE "alb-xl is installed"
!define MUI_FINISHPAGE_TEXT "If Excel is open, close it and start it again. Then click Self-test on the Line Balance tab.$\n$\nYou can open the example from the Start menu at any time."
!define MUI_FINISHPAGE_RUN
!define MUI_FINISHPAGE_RUN_TEXT "Open the example now"
!define MUI_FINISHPAGE_RUN_FUNCTION OpenExample
!insertmacro MUI_PAGE_FINISH
!define MUI_UNCONFIRMPAGE_TEXT_TOP "alb-xl and its tab in Excel will be removed. Your workbooks stay as they are."
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE "English"

; Runs a function of setup_steps.py. $0 is then its exit status, or "error" if Python could not start.
!macro PythonStep python step
    nsExec::ExecToLog '"${python}\python.exe" "${python}\setup_steps.py" ${step}'
    Pop $0
!macroend

!macro AnnounceNewPath
    SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=500
!macroend

; Only by name: the user may have chosen a folder that holds other things, or saved a workbook here.
!macro RemoveCommandAndUninstaller folder python
    !insertmacro PythonStep "${python}" 'remove_from_path "${folder}\bin"'
    Delete "${folder}\bin\alb-xl.cmd"
    RMDir "${folder}\bin"
    Delete "${folder}\uninstall.exe"
!macroend

Function .onInit
    !insertmacro RefuseSecondCopy
    Delete "${LOG}"
    !insertmacro Log "alb-xl ${VERSION} setup, into $INSTDIR"
    ReadRegStr $OldFolder HKCU "${APP_KEY}" "InstallLocation"
    ReadRegStr $OldPython HKCU "${APP_KEY}" "PythonFolder"
    ${If} $OldFolder == ""
        StrCpy $OldFolder $INSTDIR
    ${EndIf}
    ${If} $OldPython == "python-a"
        StrCpy $NewPython "python-b"
    ${Else}
        StrCpy $OldPython "python-b"
        StrCpy $NewPython "python-a"
    ${EndIf}
FunctionEnd

Section
    !insertmacro WaitUntilUnused $OldFolder
    SetDetailsPrint none
    Call CopyProgram
    Call PrepareProgram
    Call RemoveOldVersion
    Call AddCommand
    Call AddStartMenu
    Call AddToInstalledApps
    !insertmacro Log "Finished."
    SetDetailsPrint both
    SetErrorLevel 0
SectionEnd

Function .onInstFailed
    SetOutPath $SYSDIR
    ${If} $Unfinished != ""
        RMDir /r $Unfinished
    ${EndIf}
    RMDir $INSTDIR
    ${If} $Explained == ""
        !insertmacro Explain ${NOT_COPIED} "The files could not be copied to $INSTDIR. Check that the disk is not full and that you may write there. Then run this setup again. Nothing was changed."
    ${EndIf}
FunctionEnd

Function CopyProgram
    StrCpy $Unfinished "$INSTDIR\$NewPython"
    RMDir /r $Unfinished ; left by a setup that was cut off
    CreateDirectory $INSTDIR
    !insertmacro RequireRoom
    SetDetailsPrint both
    DetailPrint "Copying the files."
    SetDetailsPrint none
    ClearErrors
    SetOutPath $Unfinished
    ${If} ${Errors}
        Abort
    ${EndIf}
    File /r "${PAYLOAD}/*"
    SetOutPath $SYSDIR ; the current folder of a process cannot be removed
FunctionEnd

Function PrepareProgram
    SetDetailsPrint both
    DetailPrint "Preparing alb-xl for this computer. This takes about a minute."
    ${IfNot} ${Silent}
        ; The bar has counted the files. From here on it only shows that work goes on.
        ${NSD_AddStyle} $mui.InstFilesPage.ProgressBar ${PBS_MARQUEE}
        SendMessage $mui.InstFilesPage.ProgressBar ${PBM_SETMARQUEE} 1 0
    ${EndIf}
    InitPluginsDir
    !insertmacro PythonStep $Unfinished 'install "${LOG}" "$PLUGINSDIR\reason.txt"'
    ${If} $0 != 0
        FileOpen $1 "$PLUGINSDIR\reason.txt" r
        FileReadUTF16LE $1 $2
        FileClose $1
        ${If} $2 == ""
            StrCpy $2 "Its Python did not run (status: $0). It needs Windows 10 or later. Ask your IT department whether programs may run from $INSTDIR."
        ${EndIf}
        !insertmacro Stop ${NOT_PREPARED} "alb-xl could not be installed. $2$\r$\n$\r$\nNothing was changed. The details are in ${LOG}"
    ${EndIf}
    StrCpy $Unfinished ""
    WriteRegStr HKCU "${APP_KEY}" "InstallLocation" $INSTDIR
    WriteRegStr HKCU "${APP_KEY}" "PythonFolder" $NewPython
    SetDetailsPrint none
FunctionEnd

Function RemoveOldVersion
    RMDir /r "$OldFolder\$OldPython"
    ${If} $OldFolder != $INSTDIR
        !insertmacro RemoveCommandAndUninstaller $OldFolder "$INSTDIR\$NewPython"
        RMDir $OldFolder
    ${EndIf}
FunctionEnd

Function AddCommand
    CreateDirectory "$INSTDIR\bin"
    ; A relative path, since cmd.exe would misread a user name that is outside its code page.
    FileOpen $0 "$INSTDIR\bin\alb-xl.cmd" w
    FileWrite $0 '@"%~dp0..\$NewPython\python.exe" -m alb_xl %*$\r$\n'
    FileClose $0
    !insertmacro PythonStep "$INSTDIR\$NewPython" 'add_to_path "$INSTDIR\bin"'
    !insertmacro AnnounceNewPath
FunctionEnd

; People type into the example and save it, so it lies among their documents and is never replaced.
Function AddStartMenu
    StrCpy $Example "$DOCUMENTS\alb-xl example.xlsx"
    StrCpy $1 "$INSTDIR\$NewPython\example.xlsx"
    System::Call 'kernel32::CopyFileW(w r1, w "$Example", i 1)'
    ${IfNot} ${FileExists} $Example ; Windows can protect that folder from unknown programs
        StrCpy $Example "$INSTDIR\alb-xl example.xlsx"
        System::Call 'kernel32::CopyFileW(w r1, w "$Example", i 1)'
    ${EndIf}
    CreateDirectory "${MENU}"
    CreateShortcut /NoWorkingDir "${MENU}\alb-xl example.lnk" $Example
    CreateShortcut /NoWorkingDir "${MENU}\alb-xl doctor.lnk" "$INSTDIR\$NewPython\python.exe" "-m setup_steps doctor"
FunctionEnd

Function AddToInstalledApps
    WriteUninstaller "$INSTDIR\uninstall.exe"
    WriteRegStr HKCU "${APP_KEY}" "DisplayName" "alb-xl"
    WriteRegStr HKCU "${APP_KEY}" "DisplayVersion" "${VERSION}"
    WriteRegStr HKCU "${APP_KEY}" "DisplayIcon" "$INSTDIR\uninstall.exe"
    WriteRegStr HKCU "${APP_KEY}" "Publisher" "The alb-xl project"
    WriteRegStr HKCU "${APP_KEY}" "UninstallString" '"$INSTDIR\uninstall.exe"'
    WriteRegStr HKCU "${APP_KEY}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
    !define /math NEEDED_KB ${NEEDED_MB} * 1024
    WriteRegDWORD HKCU "${APP_KEY}" "EstimatedSize" ${NEEDED_KB}
    WriteRegDWORD HKCU "${APP_KEY}" "NoModify" 1
    WriteRegDWORD HKCU "${APP_KEY}" "NoRepair" 1
FunctionEnd

Function OpenExample
    ExecShell "open" $Example
FunctionEnd

Function un.onInit
    !insertmacro RefuseSecondCopy
FunctionEnd

Section "Uninstall"
    !insertmacro WaitUntilUnused $INSTDIR
    SetOutPath $SYSDIR
    ReadRegStr $OldPython HKCU "${APP_KEY}" "PythonFolder"
    Delete "${ADDIN}"
    !insertmacro RemoveCommandAndUninstaller $INSTDIR "$INSTDIR\$OldPython"
    !insertmacro AnnounceNewPath
    SetDetailsPrint textonly
    RMDir /r "$INSTDIR\python-a"
    RMDir /r "$INSTDIR\python-b"
    RMDir $INSTDIR
    RMDir /r "$LOCALAPPDATA\alb-xl\Cache"
    RMDir /r "$LOCALAPPDATA\alb-xl\Logs"
    RMDir "$LOCALAPPDATA\alb-xl"
    Delete "${MENU}\alb-xl example.lnk"
    Delete "${MENU}\alb-xl doctor.lnk"
    RMDir "${MENU}"
    DeleteRegKey HKCU "${APP_KEY}"
    SetDetailsPrint both
SectionEnd
