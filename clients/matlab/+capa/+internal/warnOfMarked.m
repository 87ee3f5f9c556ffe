function warnOfMarked(statuses, hasRemarks, noun)
%WARNOFMARKED One warning for the results of many that are not ok, and one for those with warnings.
  ok = strcmp(statuses(:), 'ok');
  if ~all(ok)
    warning('capa:warning', '%d of %d %s were rejected or failed; see their status', sum(~ok), numel(ok), noun);
  end
  if any(ok & hasRemarks(:))
    warning('capa:warning', '%d of %d %s have warnings', sum(ok & hasRemarks(:)), numel(ok), noun);
  end
end
