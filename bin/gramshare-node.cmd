@echo off
setlocal
set "MODULE=custodian-node"
set "MAIN=org.gramshare.custodian.cli.NodeCommand"
call "%~dp0launch.cmd"
%LAUNCH% %*
exit /b %ERRORLEVEL%
