@echo off
setlocal
set "MODULE=analyst-client"
set "MAIN=org.gramshare.analyst.cli.AnalystCommand"
call "%~dp0launch.cmd"
%LAUNCH% %*
exit /b %ERRORLEVEL%
