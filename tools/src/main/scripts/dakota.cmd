@echo off
rem Starts dakota.jar, which lies beside this file, as the script `dakota` does on Unix. It is untested on Windows.
rem JAVA_HOME chooses the JDK, and DAKOTA_OPTS adds flags for the JVM.
setlocal DisableDelayedExpansion

if not exist "%~dp0dakota.jar" (
    echo dakota: dakota.jar is missing beside dakota.cmd>&2
    exit /b 125
)

set "java="
for %%j in (java.exe) do set "java=%%~$PATH:j"
if exist "%JAVA_HOME%\bin\java.exe" set "java=%JAVA_HOME%\bin\java.exe"
if not defined java (
    echo dakota: there is no java on the PATH: install a JDK, version 17 or later>&2
    exit /b 125
)

set "collector=-XX:+UseSerialGC -Xmn32m -XX:MinHeapFreeRatio=15"
set "heap=-Xms256m -XX:MaxRAMPercentage=75"

rem The JVM refuses two collectors, and sizes that contradict each other, so ours give way to any flags of the user's.
for %%v in (JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS DAKOTA_OPTS) do if defined %%v (
    set "collector="
    set "heap="
)

set "flags="
if exist "%~dp0dakota.flags" set flags="@%~dp0dakota.flags"
set "guest="
if "%~1"=="boot" set "guest=-XX:PerMethodTrapLimit=0"
"%java%" %flags% %guest% %collector% %heap% %DAKOTA_OPTS% -jar "%~dp0dakota.jar" %*
exit /b %ERRORLEVEL%
