; UNTESTED. Inno Setup 6.3 or later; build_app.py passes Version and Folder.

[Setup]
AppId=swpp-qt
AppName=SWPP
AppVersion={#Version}
DefaultDirName={autopf}\SWPP
DisableProgramGroupPage=yes
PrivilegesRequired=lowest
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
LicenseFile={#Folder}\LICENSE.txt
UninstallDisplayIcon={app}\swpp.exe
OutputDir={#Folder}\..
OutputBaseFilename=swpp-{#Version}-setup
SolidCompression=yes

[InstallDelete]
; An upgrade must not leave an older version's modules among the new ones.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "{#Folder}\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[Icons]
Name: "{autoprograms}\SWPP"; Filename: "{app}\swpp-wizard.exe"; WorkingDir: "{userdocs}"

[Run]
Filename: "{app}\swpp-wizard.exe"; Description: "Start SWPP"; Flags: postinstall nowait skipifsilent
