@echo off
rem Runs spikejoule from its checkout on Windows, and builds it on first use. Untested.
rem After changing the sources, delete target\spikejoule.jar.
setlocal
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"
if not exist "%~dp0target\spikejoule.jar" (
  echo spikejoule: building; this needs a JDK, 17 or later, and Maven 1>&2
  call mvn -B -q -Dquick -Dmaven.test.skip -f "%~dp0pom.xml" package 1>&2
  if errorlevel 1 exit /b 1
)
"%java%" -XX:+UseSerialGC -Xms64m -Xmn32m -XX:MaxRAMPercentage=75 %JAVA_OPTS% -jar "%~dp0target\spikejoule.jar" %*
exit /b %errorlevel%
