@echo off
rem Runs cellrig from any folder. In a checkout, it first builds the program if the sources are newer.
setlocal DisableDelayedExpansion
set "CELLRIG_ROOT=%~dp0"
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java.exe"
rem The zip for Windows has its own, whatever old Java another program has installed.
if exist "%CELLRIG_ROOT%runtime\bin\java.exe" set "JAVA=%CELLRIG_ROOT%runtime\bin\java.exe"
if not "%JAVA%"=="java" goto named
where java >nul 2>nul
if errorlevel 1 goto nojava
goto found
:named
if not exist "%JAVA%" goto nojava

:found
set "JARS=%CELLRIG_ROOT%lib"
if not exist "%CELLRIG_ROOT%pom.xml" goto run

set "BUILDS=%CELLRIG_ROOT%.build"
if not exist "%BUILDS%\current" goto build
powershell -NoProfile -NonInteractive -Command "Set-Location -LiteralPath $env:CELLRIG_ROOT; $built = (Get-Item .build\current -Force).LastWriteTimeUtc; $sources = @(Get-Item pom.xml, *\pom.xml) + @(Get-Item *\src\main | Get-ChildItem -Recurse); if ($sources | Where-Object { $_.LastWriteTimeUtc -gt $built }) { exit 1 }" <nul
if not errorlevel 1 goto built

rem Each build gets a folder of its own, so that a running campaign keeps the jars that it began with.
:build
where mvn >nul 2>nul || goto nomaven
echo Building cellrig. The first time, this downloads its libraries and takes a minute or two. 1>&2
if not exist "%BUILDS%" mkdir "%BUILDS%"
set "NAME=%RANDOM%-%RANDOM%"
>"%BUILDS%\next" echo %NAME%
for /d %%M in ("%CELLRIG_ROOT%*") do if exist "%%M\target\quick" rmdir /s /q "%%M\target\quick"
pushd "%CELLRIG_ROOT%"
call mvn --batch-mode --quiet -Dquick -pl app -am package 1>&2 <nul
set "STATUS=%ERRORLEVEL%"
popd
if not "%STATUS%"=="0" goto nobuild
move "%CELLRIG_ROOT%app\target\quick\lib" "%BUILDS%\%NAME%" >nul || goto nobuild
copy "%CELLRIG_ROOT%app\target\quick\cellrig-app-*.jar" "%BUILDS%\%NAME%\" >nul || goto nobuild
move /y "%BUILDS%\next" "%BUILDS%\current" >nul

:built
set /p NAME=<"%BUILDS%\current"
set "JARS=%BUILDS%\%NAME%"
if not exist "%JARS%" goto build

:run
set "CP=%JARS%\*"
if defined CELLRIG_PLUGINS set "CP=%CP%;%CELLRIG_PLUGINS%\*"
rem docs/benchmarks.md gives the reasons. Java refuses two collectors, so a user's choice replaces ours.
set "COLLECTOR=-XX:+UseSerialGC"
if not defined JAVA_OPTS if not defined JDK_JAVA_OPTIONS if not defined JAVA_TOOL_OPTIONS if not defined _JAVA_OPTIONS goto start
set | findstr /r /i /c:"^[A-Z_]*JAVA_[A-Z_]*=.*-XX:+Use[A-Z0-9]*GC" >nul
if not errorlevel 1 set "COLLECTOR="

:start
"%JAVA%" %COLLECTOR% -XX:MetaspaceSize=128m %JAVA_OPTS% -cp "%CP%" org.cellrig.app.Main %*
exit /b %ERRORLEVEL%

:nojava
echo cellrig: Java 17 or later is needed. Install it, or set JAVA_HOME. 1>&2
exit /b 1

:nomaven
echo cellrig: Maven is needed to build cellrig from its sources. 1>&2
exit /b 1

:nobuild
echo cellrig: the build failed. It needs a JDK, version 17 or later. 1>&2
exit /b 1
