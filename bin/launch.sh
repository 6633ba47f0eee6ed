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
  classpath="$(printf '%s:' "$lib"/gramshare-*.jar)$lib/*"
  add_plugins
  options="-XX:-UsePerfData --enable-native-access=ALL-UNNAMED"
  options="$options -XX:+IgnoreUnrecognizedVMOptions --sun-misc-unsafe-memory-access=allow -Xlog:disable"
  # A command is over in seconds, so the optimising compiler is kept for the hottest loops, and inlines less.
  if [ "$1" != serve ]; then
    options="$options -XX:Tier4InvocationThreshold=50000 -XX:Tier4MinInvocationThreshold=20000"
    options="$options -XX:Tier4CompileThreshold=100000 -XX:Tier4BackEdgeThreshold=200000"
    options="$options -XX:LoopMaxUnroll=8 -XX:FreqInlineSize=120 -XX:InlineSmallCode=500 -XX:MaxInlineLevel=9"
  fi
  # The user's own choices stand. Java refuses two collectors, and a file of options may name one.
  own=" $JAVA_OPTS $JDK_JAVA_OPTIONS $JAVA_TOOL_OPTIONS $_JAVA_OPTIONS"
  case $own in
    *-XX:+Use*GC* | *[[:space:]\"\']@* | *-XX:Flags=* | *-XX:VMOptionsFile=*) ;;
    *) options="$options -XX:+UseSerialGC" ;;
  esac
  case $own in *-XX:MaxRAMPercentage=*) ;; *) options="$options -XX:MaxRAMPercentage=60" ;; esac
  choose_locale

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
      options="$options -XX:CompileCommand=CompileThresholdScaling,*BatchMeans::*,0.01"
      options="$options -XX:CompileCommand=CompileThresholdScaling,*Resamples::*,0.02"
      ;;
  esac
  archive='' draft=''
  case $kind in fit* | publish | contribute | combine | inspect | fetch | verify | describe | study*) share_classes ;; esac

  set -f
  # shellcheck disable=SC2086 # The options are lists of words.
  set -- $options ${GRAMSHARE_PLUGINS:+"@$root/bin/launch.plugins"} $JAVA_OPTS ${archive:+"$archive"} -cp "$classpath" "$main" "$@"
  case $kind in *-vector) ;; *) [ -n "$draft" ] || exec "$java" "$@" ;; esac
  supervise "$@"
}

# GRAMSHARE_PLUGINS is a list of folders, with colons between them.
add_plugins() {
  folders=${GRAMSHARE_PLUGINS:+$GRAMSHARE_PLUGINS:}
  while [ -n "$folders" ]; do
    classpath="$classpath:${folders%%:*}/*"
    folders=${folders#*:}
  done
}

# Java reads arguments, variables and file names as ASCII in the C locale, which is also what it gets
# when any part of the user's locale is not installed.
choose_locale() {
  case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in
    C | POSIX) export LC_ALL=C.UTF-8 ;;
    *) case $(locale charmap 2>&1) in *LC_ALL* | ANSI_X3.4-1968 | US-ASCII) export LC_ALL=C.UTF-8 ;; esac ;;
  esac
}

# The first successful run of a subcommand saves its parsed classes, and later runs map them.
share_classes() {
  case $own in *agent* | *-Xshare* | *SharedArchive* | *ArchiveClasses* | *-XX:AOT*) return ;; esac
  cache=${GRAMSHARE_CACHE:-${XDG_CACHE_HOME:-${HOME:-/nonexistent}/.cache}/gramshare}
  [ "$cache" != off ] && [ -z "$GRAMSHARE_PLUGINS" ] && mkdir -p "$cache" 2>/dev/null && [ -w "$cache" ] || return 0
  # shellcheck disable=SC2012 # The listing is only a key.
  saved=$cache/$module-$kind-$(ls -lLn "$java" "$jar" | cut -d/ -f2- | cksum | cut -d' ' -f1).jsa
  # shellcheck disable=SC3013 # Every shell in use has -nt.
  if [ "$saved" -nt "$jar" ] && [ "$saved" -nt "$java" ] && saved_is_whole; then
    archive=-XX:SharedArchiveFile=$saved
  elif can_save_classes; then
    draft=$saved.$$
    archive=-XX:ArchiveClassesAtExit=$draft
  fi
}

# Java maps the file unchecked, and crashes on one that is cut short or damaged.
saved_is_whole() {
  { read -r sum <"$saved.sum" && [ "$sum" = "$(cksum <"$saved")" ]; } 2>/dev/null
}

# Java fails the command if it has no room for the file, or no shared classes of its own to add to.
can_save_classes() {
  free_kilobytes=$(df -Pk "$cache" 2>/dev/null | { read -r _ && read -r _ _ _ free _ && echo "$free"; })
  [ "$free_kilobytes" -gt 200000 ] 2>/dev/null || return 1
  # shellcheck disable=SC2086 # The options are lists of words.
  case $(set -f && "$java" $options $JAVA_OPTS -version 2>&1) in *sharing*) ;; *) return 1 ;; esac
}

# Runs Java as a child, to keep the classes that it saves and to drop its notice about the incubator
# module, which no flag turns off. Java ends when this script does, however that happens.
supervise() {
  if ! pipes=$(mktemp -d 2>/dev/null) || ! mkfifo "$pipes/errors" "$pipes/lifeline" 2>/dev/null; then
    [ -z "$pipes" ] || rm -r "$pipes"
    for word; do
      shift
      [ "$word" = "-XX:ArchiveClassesAtExit=$draft" ] || set -- "$@" "$word"
    done
    exec "$java" "$@"
  fi
  { true 5<&0; } 2>/dev/null || exec </dev/null
  # Opening a pipe both ways first keeps the other end from blocking.
  # shellcheck disable=SC2094 # Both ends are meant.
  exec 5<&0 6<>"$pipes/errors" 7<"$pipes/errors" 6>"$pipes/errors" 8<>"$pipes/lifeline" 9<"$pipes/lifeline"
  rm -r "$pipes"
  # Asked to end, Java would first save its classes, and go on working meanwhile.
  if [ -n "$draft" ]; then ending=KILL; else ending=TERM; fi

  (drop_notice) <&7 5<&- 6>&- 7<&- 8>&- 9<&- &
  child=
  trap 'stop HUP' HUP
  trap 'stop INT' INT
  trap 'stop TERM' TERM
  "$java" "$@" <&5 2>&6 5<&- 6>&- 7<&- 8>&- 9<&- &
  child=$!
  # No trap runs when this script is killed, but its end of the lifeline closes.
  (trap '' HUP TERM && { read -r _ || kill -s $ending $child; }) <&9 >/dev/null 2>&1 5<&- 6>&- 7<&- 8>&- 9<&- &
  wait $child
  status=$?
  release_children
  if [ -n "$draft" ]; then
    { [ $status = 0 ] && cksum <"$draft" >"$saved.sum" && mv -f "$draft" "$saved"; } 2>/dev/null || rm -f "$draft"
  fi
  exit $status
}

drop_notice() {
  while IFS= read -r line || [ -n "$line" ]; do
    case $line in "WARNING: Using incubator modules"*) ;; *) printf '%s\n' "$line" >&2 ;; esac
  done
}

# Tells the lifeline that Java has ended, and waits for the last of its messages.
release_children() {
  trap - HUP INT TERM
  echo >&8
  exec 6>&- 8>&-
  wait
}

# Ends Java, and then this script by the signal that it got.
stop() {
  kill -s "$ending" "${child:-$!}" 2>/dev/null
  release_children 2>/dev/null
  [ -z "$draft" ] || rm -f "$draft"
  kill -s "$1" $$
  exit 1
}
