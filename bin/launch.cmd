@echo off
rem What the Windows launchers share. The caller sets MODULE and MAIN, and runs what this leaves in LAUNCH.
rem There are no blocks in brackets, which a folder such as "Program Files (x86)" would close.

rem A bare "java" would be looked for in the working folder first.
set "JAVA="
for %%j in (java.exe) do set "JAVA=%%~$PATH:j"
if not defined JAVA_HOME goto check_java
rem People often set a folder with its quotes.
set "JAVA=%JAVA_HOME:"=%\bin\java.exe"
:check_java
if not defined JAVA goto no_java
if not exist "%JAVA%" goto no_java

rem An archive has lib, and a checkout has each module's target.
set "JARS=%~dp0..\lib"
if not exist "%JARS%" set "JARS=%~dp0..\%MODULE%\target\lib"
if not exist "%JARS%\gramshare-%MODULE%-*.jar" goto not_built
set "JARS=%JARS%\*"
set OPENS=
if not defined GRAMSHARE_PLUGINS goto ready
rem It is a list of folders, with semicolons between them.
set "FOLDERS=%GRAMSHARE_PLUGINS:"=%"
set "JARS=%JARS%;%FOLDERS:;=\*;%\*"
set OPENS="@%~dp0launch.plugins"

:ready
set LAUNCH="%JAVA%" -XX:MaxRAMPercentage=60 --enable-native-access=ALL-UNNAMED -XX:+IgnoreUnrecognizedVMOptions --sun-misc-unsafe-memory-access=allow %OPENS% %JAVA_OPTS% -cp "%JARS%" %MAIN%
exit /b 0

:no_java
echo Error: Java was not found. Install Java 17 or newer, or set JAVA_HOME.>&2
exit /b 2

:not_built
echo Error: Gramshare is not built. Unpack the whole archive, or run 'mvn package -DskipTests' in a checkout.>&2
exit /b 2
