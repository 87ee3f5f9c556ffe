function report = checked(report)
%CHECKED Raise a report's errors, or else issue its warnings.
  if ~strcmp(report.status, 'ok')
    error(['capa:' report.status], '%s', strjoin(textsOf(report.errors), char(10)));
  end
  for text = textsOf(report.warnings)
    warning('capa:warning', '%s', text{1});
  end
end

function texts = textsOf(notices)
  texts = cell(1, numel(notices));
  for i = 1:numel(notices)
    texts{i} = regexprep([notices(i).field ': ' notices(i).message], '^: ', '');
  end
end
