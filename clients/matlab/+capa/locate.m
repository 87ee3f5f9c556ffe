function report = locate(varargin)
%LOCATE Find the targets in a recording, or in an echo on a scenario's receiver.
%   REPORT = capa.locate(RECORDING) takes a struct with the arrays echo, rx, frequencies
%   and perhaps tx, speed, background and reference.
%   REPORT = capa.locate(SCENARIO, RECORDING) also sets the coherence and the search.
%   REPORT = capa.locate(SCENARIO, ECHO) takes complex samples, as capa.simulateEcho gives them.
%   A file's name may stand for the recording or the echo.
%   capa.locate(..., 'phaseConvention', SIGN) states the sign in the samples' exp(+-jkd),
%   as 'minus' or 'plus'.
  count = 2 - mod(nargin, 2);
  data = varargin{count};
  if count == 2
    request.scenario = capa.internal.scenarioOf(varargin{1});
  end
  if nargin > count
    request.phaseConvention = capa.internal.option(varargin(count + 1:end), 'phaseConvention', '');
  end
  if capa.internal.isText(data)
    request.file = capa.internal.existing(data);
  else
    if isnumeric(data)
      data = struct('echo', complex(full(double(data))));
    elseif ~isstruct(data) || ~isscalar(data)
      error('capa:rejected', 'A recording is one struct, and an echo an array of numbers.');
    end
    [request.file, remove] = capa.internal.temporary('recording.mat'); %#ok<ASGLU>
    save(request.file, '-struct', 'data', '-v7');
  end
  items = capa.internal.call('locate', {capa.internal.encode(request)});
  text = strrep(items{1}, '--phase-convention', 'phaseConvention');
  report = capa.internal.checked(capa.internal.decode(text));
end
