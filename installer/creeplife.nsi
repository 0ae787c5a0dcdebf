; The installer: for one user, with no administrator rights and no network. packing.py defines
; TARGET, VERSION, ICON, SETUP, SIZE_KB and FILES, which holds the macros InstallFiles and RemoveFiles.
;
;   setup.exe /S [/D=C:\folder]    install or upgrade silently
;   uninstall.exe /S               uninstall silently

Target ${TARGET}
SetCompressor /SOLID lzma
SetCompressorDictSize 32 ; MB: enough to see that the two programs are nearly the same
RequestExecutionLevel user
ManifestDPIAware true
AllowSkipFiles off

!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include x64.nsh
!include "${FILES}"

!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Creeplife"
!define CLASSES "Software\Classes"
!define PROJECT_TYPE "Creeplife.Project"
!define WINDOW "$INSTDIR\creeplifew.exe"
!define FAILED 2

Name "Creeplife ${VERSION}"
BrandingText " "
OutFile "${SETUP}"
InstallDir "$LOCALAPPDATA\Programs\Creeplife"
InstallDirRegKey HKCU "${UNINSTALL_KEY}" "InstallLocation"

VIProductVersion "${VERSION}.0"
VIAddVersionKey "ProductName" "Creeplife"
VIAddVersionKey "FileDescription" "Creeplife installer"
VIAddVersionKey "FileVersion" "${VERSION}"
VIAddVersionKey "LegalCopyright" "See THIRD-PARTY-NOTICES.txt"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_DIRECTORYPAGE_TEXT_TOP "Creeplife installs for you alone, and needs no administrator rights. \
    An earlier version is replaced; your projects and settings are kept."
!define MUI_FINISHPAGE_RUN "${WINDOW}"
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro Fail message
    MessageBox MB_OK|MB_ICONSTOP "${message}" /SD IDOK
    SetErrorLevel ${FAILED}
    Abort
!macroend

; Windows will not open a running program for writing.
!macro WaitUntilClosed program
    ${DoWhile} ${FileExists} "${program}"
        ClearErrors
        FileOpen $0 "${program}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION \
                "Creeplife is running. Save your work and close it, then choose Retry." /SD IDCANCEL IDCANCEL`
            SetErrorLevel ${FAILED}
            Abort
        ${EndIf}
    ${Loop}
!macroend

!macro RefreshExplorer
    System::Call 'shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)'
!macroend

Function .onInit
    ${IfNot} ${RunningX64}
    ${OrIfNot} ${AtLeastWin10}
        !insertmacro Fail "Creeplife needs 64-bit Windows 10 or later."
    ${EndIf}
FunctionEnd

; Before the old version goes, be sure that the new one has somewhere to go.
Function CheckFolder
    ClearErrors
    CreateDirectory "$INSTDIR"
    GetTempFileName $0 "$INSTDIR"
    ${If} ${Errors}
        !insertmacro Fail "You cannot write to $INSTDIR. Run the installer again, and choose another folder."
    ${EndIf}
    Delete $0
FunctionEnd

; Only the old uninstaller knows the old version's files.
Function RemoveOldVersion
    ReadRegStr $1 HKCU "${UNINSTALL_KEY}" "InstallLocation"
    ${If} $1 == ""
    ${OrIfNot} ${FileExists} "$1\uninstall.exe"
        Return
    ${EndIf}
    !insertmacro WaitUntilClosed "$1\creeplifew.exe"
    !insertmacro WaitUntilClosed "$1\creeplife.exe"
    DetailPrint "Removing the installed version"
    ClearErrors
    ; With _?= it runs where it is, so that it can be waited for.
    ExecWait '"$1\uninstall.exe" /S _?=$1' $0
    ${If} ${Errors}
    ${OrIf} $0 <> 0
        !insertmacro Fail "The version in $1 could not be removed. Uninstall it, then try again."
    ${EndIf}
    Delete "$1\uninstall.exe"
    RMDir "$1"
FunctionEnd

Section
    Call CheckFolder
    Call RemoveOldVersion

    ; The uninstaller comes first, so that an interrupted installation can be removed.
    SetOutPath "$INSTDIR"
    WriteUninstaller "$INSTDIR\uninstall.exe"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayName" "Creeplife"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayVersion" "${VERSION}"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayIcon" "${WINDOW}"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "InstallLocation" "$INSTDIR"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "UninstallString" '"$INSTDIR\uninstall.exe"'
    WriteRegStr HKCU "${UNINSTALL_KEY}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
    WriteRegDWORD HKCU "${UNINSTALL_KEY}" "EstimatedSize" ${SIZE_KB}
    WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoModify" 1
    WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoRepair" 1

    !insertmacro InstallFiles

    WriteRegStr HKCU "${CLASSES}\.creep" "" "${PROJECT_TYPE}"
    WriteRegStr HKCU "${CLASSES}\${PROJECT_TYPE}" "" "Creeplife project"
    WriteRegStr HKCU "${CLASSES}\${PROJECT_TYPE}\DefaultIcon" "" "${WINDOW},0"
    WriteRegStr HKCU "${CLASSES}\${PROJECT_TYPE}\shell\open\command" "" '"${WINDOW}" "%1"'
    !insertmacro RefreshExplorer

    ; Shortcuts start in the current output folder.
    SetOutPath "$PROFILE"
    CreateShortcut "$SMPROGRAMS\Creeplife.lnk" "${WINDOW}"
    ; The user's own PATH is left alone: NSIS would cut a long one short.
    ReadEnvStr $0 COMSPEC
    CreateShortcut "$SMPROGRAMS\Creeplife command line.lnk" $0 \
        '/K set "PATH=$INSTDIR;%PATH%" && creeplife --help' "${WINDOW}"
SectionEnd

Section Uninstall
    !insertmacro WaitUntilClosed "${WINDOW}"
    !insertmacro WaitUntilClosed "$INSTDIR\creeplife.exe"

    Delete "$SMPROGRAMS\Creeplife.lnk"
    Delete "$SMPROGRAMS\Creeplife command line.lnk"
    ReadRegStr $0 HKCU "${CLASSES}\.creep" ""
    ${If} $0 == "${PROJECT_TYPE}"
        DeleteRegValue HKCU "${CLASSES}\.creep" ""
        DeleteRegKey /ifempty HKCU "${CLASSES}\.creep"
    ${EndIf}
    DeleteRegKey HKCU "${CLASSES}\${PROJECT_TYPE}"
    !insertmacro RefreshExplorer

    Delete "$INSTDIR\uninstall.exe"
    !insertmacro RemoveFiles
    DeleteRegKey HKCU "${UNINSTALL_KEY}"
SectionEnd
