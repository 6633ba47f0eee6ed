@echo off
rem Delayed expansion, if it is on, would eat the exclamation mark of a formula.
setlocal EnableExtensions DisableDelayedExpansion
set "MODULE=analyst-client"
set "MAIN=org.gramshare.analyst.cli.AnalystCommand"
call "%~dp0launch.cmd"
if errorlevel 1 exit /b 2
%LAUNCH% %*
exit /b %ERRORLEVEL%
