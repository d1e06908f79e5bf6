# Added to electron-builder's installer: keeps the xv6lab command on the PATH.
!include LogicLib.nsh
!include WinMessages.nsh
!include WordFunc.nsh

# ACTION is "add" or "remove". NSIS reads a value that is too long for it as if there were none,
# and cuts short a string that grows too long. Such a PATH is left alone.
!macro editPathIn ROOT KEY ACTION
  StrCpy $0 "$INSTDIR\resources\bin"
  ClearErrors
  ReadRegStr $1 ${ROOT} "${KEY}" "Path"
  StrLen $2 ";$1;$0;"
  ${If} ${Errors}
    ${For} $3 0 9999
      EnumRegValue $4 ${ROOT} "${KEY}" $3
      ${If} ${Errors}
        ${ExitFor}
      ${ElseIf} $4 == "Path"
        StrCpy $2 ${NSIS_MAX_STRLEN}
      ${EndIf}
    ${Next}
  ${EndIf}

  IntOp $2 $2 + 1
  ${If} $2 >= ${NSIS_MAX_STRLEN}
    DetailPrint "The PATH is too long to edit. The xv6lab command is in $0."
  ${Else}
    ${WordReplace} ";$1;" ";$0;" ";" "+" $1
    StrCpy $1 $1 -1 1
    !if "${ACTION}" == "add"
      ${If} $1 == ""
        StrCpy $1 $0
      ${Else}
        StrCpy $1 "$1;$0"
      ${EndIf}
    !endif
    WriteRegExpandStr ${ROOT} "${KEY}" "Path" $1
    SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=2000
  ${EndIf}
  ClearErrors
!macroend

!macro editPath ACTION
  Push $0
  Push $1
  Push $2
  Push $3
  Push $4
  ${If} $installMode == "all"
    !insertmacro editPathIn HKLM "SYSTEM\CurrentControlSet\Control\Session Manager\Environment" ${ACTION}
  ${Else}
    !insertmacro editPathIn HKCU "Environment" ${ACTION}
  ${EndIf}
  Pop $4
  Pop $3
  Pop $2
  Pop $1
  Pop $0
!macroend

# Upgrading and removing the lab empty its folder, which /D could make the exam policy's.
!macro customInit
  ${If} $INSTDIR == "$PROGRAMFILES64\xv6lab"
    MessageBox MB_OK|MB_ICONSTOP "$INSTDIR is kept for the exam policy. Choose another folder." /SD IDOK
    SetErrorLevel 2
    Quit
  ${EndIf}
!macroend

!macro customInstall
  !insertmacro editPath add
!macroend

!macro customUnInstall
  !insertmacro editPath remove
!macroend
