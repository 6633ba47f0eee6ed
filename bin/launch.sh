# shellcheck shell=sh disable=SC2154
# What the Unix launchers share. The caller sets $root, $module and $main, then calls launch.

launch() {
  java=${JAVA_HOME:+$JAVA_HOME/bin/}java
  if ! java=$(command -v "$java"); then
    echo "Error: Java was not found. Install Java 17 or newer, or set JAVA_HOME." >&2
    exit 2
  fi
  # An archive has lib/, and a checkout has each module's target/.
  if [ -d "$root/lib" ]; then lib=$root/lib; else lib=$root/$module/target/lib; fi
  for jar in "$lib/gramshare-$module"-*.jar; do :; done
  if [ ! -f "$jar" ]; then
    echo "Error: Gramshare is not built. Run 'mvn package -DskipTests' in $root." >&2
    exit 2
  fi
  # Gramshare's own jars come first, so that the JVM opens few others.
  classpath="$(printf '%s:' "$lib"/gramshare-*.jar)$lib/*${GRAMSHARE_PLUGINS:+:$GRAMSHARE_PLUGINS/*}"
  options="-XX:+UseSerialGC -XX:MaxRAMPercentage=60 -XX:-UsePerfData --enable-native-access=ALL-UNNAMED"
  options="$options -XX:+IgnoreUnrecognizedVMOptions --sun-misc-unsafe-memory-access=allow -Xlog:disable"
  # A command is over in seconds, so the optimising compiler is kept for the hottest loops.
  if [ "$1" != serve ]; then
    options="$options -XX:Tier4InvocationThreshold=50000 -XX:Tier4MinInvocationThreshold=20000"
    options="$options -XX:Tier4CompileThreshold=100000 -XX:Tier4BackEdgeThreshold=200000"
  fi
  case " $JAVA_OPTS $JAVA_TOOL_OPTIONS" in *-XX:+Use*GC*) options=${options#-XX:+UseSerialGC} ;; esac
  # Java 17 reads arguments and file names as ASCII in the C locale.
  case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in C | POSIX) export LC_ALL=C.UTF-8 ;; esac

  kind=$1
  case "$module $*" in
    *--variance[\ =]analytic*) ;;
    "analyst-client fit "* | "analyst-client study "* | validation*)
      kind=$1-vector
      options="$options --add-modules=jdk.incubator.vector -Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0"
      # Vector code is very slow until it is compiled, so its kernel keeps the usual thresholds and is
      # waited for. Any earlier, and the compiler can leave it slow for good.
      options="$options -XX:CompileCommand=quiet -XX:CompileCommand=CompileThresholdScaling,*VectorKernel::tile,0.1"
      options="$options -XX:CompileCommand=BackgroundCompilation,*VectorKernel::tile,false -XX:CompileCommand=dontinline,*VectorKernel::tile"
      options="$options -XX:LoopMaxUnroll=8 -XX:FreqInlineSize=120 -XX:InlineSmallCode=500"
      ;;
  esac
  archive=
  case $kind in fit* | publish | inspect | fetch | verify | describe | study*) share_classes ;; esac

  set -f
  # shellcheck disable=SC2086 # The options are lists of words.
  set -- $options $JAVA_OPTS ${archive:+"$archive"} -cp "$classpath" "$main" "$@"
  case "$kind$archive" in
    *-vector* | *ArchiveClassesAtExit*) supervise "$@" ;;
    *) exec "$java" "$@" ;;
  esac
}

# The first successful run of a subcommand saves its parsed classes, and later runs map them.
share_classes() {
  cache=${GRAMSHARE_CACHE:-${XDG_CACHE_HOME:-${HOME:-/nonexistent}/.cache}/gramshare}
  [ "$cache" != off ] && [ -z "$GRAMSHARE_PLUGINS" ] && mkdir -p "$cache" 2>/dev/null && [ -w "$cache" ] || return 0
  # shellcheck disable=SC2012 # The listing is only a key.
  saved=$cache/$module-$kind-$(ls -lLn "$java" "$jar" | cut -d/ -f2- | cksum | cut -d' ' -f1).jsa
  # shellcheck disable=SC3013 # Every shell in use has -nt.
  if [ "$saved" -nt "$jar" ] && [ "$saved" -nt "$java" ]; then
    archive=-XX:SharedArchiveFile=$saved
  elif "$java" -Xshare:on -version >/dev/null 2>&1; then
    archive=-XX:ArchiveClassesAtExit=$saved.$$
  fi
}

# Runs Java with its notice about the incubator module filtered out; no flag turns that off.
supervise() {
  exec 3>&1
  status=$({ {
    "$java" "$@" 2>&1 >&3 3>&- 4>&-
    echo $? >&4
  } | while IFS= read -r line || [ -n "$line" ]; do
    case $line in "WARNING: Using incubator modules"*) ;; *) printf '%s\n' "$line" >&2 ;; esac
  done; } 4>&1)
  case $archive in *ArchiveClassesAtExit*)
    if [ "$status" = 0 ]; then mv -f "$saved.$$" "$saved" 2>/dev/null; else rm -f "$saved.$$"; fi
    ;;
  esac
  exit "${status:-1}"
}
