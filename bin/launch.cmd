@echo off
rem What the Windows launchers share. The caller sets MODULE and MAIN, and runs what this leaves in LAUNCH.
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
set "JARS=%~dp0..\lib"
if not exist "%JARS%" set "JARS=%~dp0..\%MODULE%\target\lib"
set "JARS=%JARS%\*"
if defined GRAMSHARE_PLUGINS set "JARS=%JARS%;%GRAMSHARE_PLUGINS%\*"
set LAUNCH="%JAVA%" -XX:MaxRAMPercentage=60 --enable-native-access=ALL-UNNAMED -XX:+IgnoreUnrecognizedVMOptions --sun-misc-unsafe-memory-access=allow %JAVA_OPTS% -cp "%JARS%" %MAIN%
