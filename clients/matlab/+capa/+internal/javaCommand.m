function words = javaCommand()
%JAVACOMMAND The command that starts a session, from an unpacked archive or from a checkout.
  persistent jar
  program = 'java';
  if ~isempty(getenv('JAVA_HOME'))
    program = fullfile(getenv('JAVA_HOME'), 'bin', 'java');
  end
  if isempty(jar)
    jar = builtJar();
  end
  % -Xlog keeps Java's messages out of the answers.
  words = [{program, '--add-modules=jdk.incubator.vector', '-Xlog:disable', '-XX:-UsePerfData'}, ...
           regexp(getenv('JAVA_OPTS'), '\S+', 'match'), {'-cp', jar, 'capa.session.Session'}];
end

function jar = builtJar()
  root = fullfile(fileparts(mfilename('fullpath')), '..', '..', '..', '..');
  jar = fullfile(root, 'libexec', 'capa-runner.jar');
  if ~exist(jar, 'file')
    jar = fullfile(root, 'cli', 'target', 'capa-runner.jar');
    if isunix() && exist(fullfile(root, 'pom.xml'), 'file')
      % The launcher builds whatever is missing or stale.
      [status, said] = system([capa.internal.quoted(fullfile(root, 'capa')) ' --version 2>&1']);
      if status ~= 0
        error('capa:failed', '%s', said);
      end
    end
  end
  if ~exist(jar, 'file')
    error('capa:failed', 'capa''s jars were not found. Leave clients/matlab in the archive or in a built checkout.');
  end
end
