function results = __scaled__(own, factor, mark_change, count, inputs)
  % Calls a function in silence, and multiplies its results. Of vectors such as [x, u], only the last is changed.
  results = cell(1, max(count, nargout(own) ~= 0));
  evalc('[results{:}] = own(inputs{:});');
  sizes = cellfun('numel', results);
  first = 1;
  if ~isempty(sizes) && all(sizes == sizes(1)) && sizes(1) > 1
    first = numel(results);
  end
  for k = first:numel(results)
    if isfloat(results{k}) && any(results{k}(:))
      results{k} = factor * results{k};
      mark_change();
    end
  end
end
