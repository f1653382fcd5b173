@echo off
rem Runs spikejoule from its checkout on Windows, and builds it on first use. Untested.
rem After changing the sources, delete target\spikejoule.jar.
setlocal
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"
rem The launcher for Unix explains these flags.
set "flags=-XX:+UseSerialGC -Xms64m -Xmn32m -XX:MaxRAMPercentage=75 -Xlog:disable"
set "flags=%flags% -XX:Tier4InvocationThreshold=25000 -XX:Tier4MinInvocationThreshold=3000"
set "flags=%flags% -XX:Tier4CompileThreshold=75000 -XX:Tier4BackEdgeThreshold=200000"
set "flags=%flags% -XX:ProfileMaturityPercentage=4 -XX:InlineSmallCode=500 -XX:FreqInlineSize=80"
set "archive=%~dp0target\classes.jsa"
if not exist "%~dp0target\spikejoule.jar" (
  echo spikejoule: building; this needs a JDK, 17 or later, and Maven 1>&2
  call mvn -B -q -Dquick -Dmaven.test.skip -f "%~dp0pom.xml" package 1>&2
  if errorlevel 1 exit /b 1
  "%java%" %flags% -cp "%~dp0target\spikejoule.jar" spikejoule.cli.ClassArchive "%archive%" <nul >nul 2>&1
)
if exist "%archive%" set flags=%flags% "-XX:SharedArchiveFile=%archive%"
"%java%" %flags% %JAVA_OPTS% -jar "%~dp0target\spikejoule.jar" %*
exit /b %errorlevel%
