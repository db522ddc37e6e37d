function result = icsweep(given)
%ICSWEEP Solve one case from MATLAB or Octave.
%   R = ICSWEEP(C) takes a sweep file's "case" as a struct, and returns a struct with the result file's names:
%
%     c.geometry = struct('type', 'stack', 'strands', 1, 'width', 4e-3, 'thickness', '1 um');
%     c.material = struct('model', 'elliptic', 'jc0', 4.75e10, 'bc', 0.035, 'k', 0.25, 'b', 0.6, 'n', 21);
%     r = icsweep(c);
%     r.ic
%
%   A list is a vector, a struct array or a cell array, and a matrix is a list of its rows. A material's data may be
%   a table, or a struct of columns such as B_T and Ic_A. C may also be the name, or the text, of a sweep file that
%   has no "sweep".
%
%   Bad input is an error. A case that fails gives the warning icsweep:case, its R.status, and NaN.
%
%   It runs the program that the environment variable ICSWEEP names, or else icsweep on the PATH.

    if isa(given, 'string')
        given = char(given);
    end
    scratch = tempname();
    mkdir(scratch);
    files = fullfile(scratch, {'case.json', 'errors.txt'});
    cleanup = onCleanup(@() remove(scratch));

    if isstruct(given) && isfield(given, 'case')
        given = encode(given, 'file');
    elseif isstruct(given)
        given = ['{"case": ' encode(given, 'case') '}'];
    elseif ~ischar(given)
        error('icsweep:input', 'expected a struct, a file''s name or JSON text, found a %s', class(given));
    end
    if isempty(regexp(given, '^\s*(\{|//|/\*)', 'once'))
        operand = ['-- ' quoted(given)];
    else
        file = fopen(files{1}, 'w');
        fwrite(file, unicode2native(given, 'UTF-8'));
        fclose(file);
        operand = ['- < ' quoted(files{1})];
    end
    [status, printed] = system([program() ' solve ' operand ' 2> ' quoted(files{2})]);

    if status ~= 0 && status ~= 3
        message = regexprep(strtrim(fileread(files{2})), '^icsweep: (<stdin>(:1)?: )?', '', 'lineanchors');
        if status == 2
            error('icsweep:input', '%s', message);
        end
        error('icsweep:system', '%s', message);
    end
    result = decode(printed);
    tell(result);
end

function command = program()
    command = getenv('ICSWEEP');
    if isempty(command)
        command = 'icsweep';
    end
    command = quoted(command);
    if ~exist('OCTAVE_VERSION', 'builtin')
        % MATLAB puts its own, older, C++ library ahead of the system's.
        folders = strsplit(getenv('LD_LIBRARY_PATH'), ':');
        folders = folders(~strncmp(folders, matlabroot(), numel(matlabroot())));
        command = ['env LD_LIBRARY_PATH=' quoted(strjoin(folders, ':')) ' ' command];
    end
end

function word = quoted(text)
    word = ['''' strrep(text, '''', '''\''''') ''''];
end

function remove(folder)
    for name = {'case.json', 'errors.txt'}
        if exist(fullfile(folder, name{1}), 'file')
            delete(fullfile(folder, name{1}));
        end
    end
    rmdir(folder);
end

% Octave's jsonencode rounds small numbers, so they are written here.
function text = encode(value, path)
    if isa(value, 'string') && isscalar(value)
        value = char(value);
    end
    if isa(value, 'table')
        value = table2struct(value, 'ToScalar', true);
    end
    if ischar(value)
        text = jsonencode(value);
    elseif isstruct(value) && isscalar(value) && ~isempty(regexp(path, 'material\.data$', 'once'))
        text = encode(lines_of(value, path), path);
    elseif is_list_of_one(value, path)
        text = encode({value}, path);
    elseif isstruct(value) && isscalar(value)
        % The items of a struct array all have the same fields, so an empty one counts as left out.
        names = fieldnames(value)';
        names = names(~cellfun(@isempty, struct2cell(value)'));
        inside = @(name) regexprep([path '.' name], '^file\.', '');
        members = cellfun(@(name) [jsonencode(name) ': ' encode(value.(name), inside(name))], names, ...
                          'UniformOutput', false);
        text = ['{' strjoin(members, ', ') '}'];
    elseif iscell(value) && (isvector(value) || isempty(value))
        items = arrayfun(@(i) encode(value{i}, sprintf('%s.%d', path, i - 1)), 1:numel(value), 'UniformOutput', false);
        text = ['[' strjoin(items, ', ') ']'];
    elseif ~isscalar(value) && isvector(value) && (isnumeric(value) || isstruct(value) || isa(value, 'string'))
        text = encode(num2cell(value), path);
    elseif ~isscalar(value) && size(value, 1) > 1
        text = encode(arrayfun(@(i) value(i, :), 1:size(value, 1), 'UniformOutput', false), path);
    elseif islogical(value)
        text = jsonencode(value);
    elseif isnumeric(value) && isreal(value) && isfinite(value)
        text = sprintf('%.17g', value);
    else
        error('icsweep:input', '%s: expected a finite real number, text, a list or a struct', path);
    end
end

% MATLAB does not tell an item from a list of it.
function is_one = is_list_of_one(value, path)
    is_one = isstruct(value) && isscalar(value) && ...
             ~isempty(regexp(path, '\.(coils|tapes|layers|conductors|magnetic)$', 'once')) || ...
             isnumeric(value) && isrow(value) && strcmp(path, 'case.probes');
end

function lines = lines_of(columns, path)
    values = cellfun(@(column) column(:), struct2cell(columns)', 'UniformOutput', false);
    if ~all(cellfun(@isnumeric, values)) || numel(unique(cellfun(@numel, values))) ~= 1
        error('icsweep:input', '%s: expected columns of numbers, of one length', path);
    end
    values = cell2mat(cellfun(@double, values, 'UniformOutput', false));
    row = strjoin(repmat({'%.17g'}, 1, size(values, 2)), ',');
    lines = [{strjoin(fieldnames(columns)', ',')}, strsplit(strtrim(sprintf([row '\n'], values')), char(10))];
end

function result = decode(printed)
    printed = strrep(printed, '<stdin> (data)', 'data');
    % A null alone would decode as [], and in a list of one it is NaN.
    result = jsondecode(regexprep(printed, '^(  "\w+": )null,$', '$1[null],', 'lineanchors'));
    for name = {'warnings', 'notes'}
        if isempty(result.(name{1}))
            result.(name{1}) = {};
        end
    end
end

% Each note is shown once, since a loop would repeat it.
function tell(result)
    persistent told
    for i = 1:numel(result.notes)
        if ~any(strcmp(result.notes{i}, told))
            told{end + 1} = result.notes{i};
            fprintf('Note: %s\n', result.notes{i});
        end
    end
    if ~any(strcmp(result.status, {'ok', 'skipped'}))
        warning('icsweep:case', '%s: %s', result.status, result.message);
    elseif ~isempty(result.warnings)
        warning('icsweep:case', 'solved with the warning %s', strjoin(result.warnings(:)', ', '));
    end
end
