
using namespace System.Management.Automation
using namespace System.Management.Automation.Language

Register-ArgumentCompleter -Native -CommandName 'dpart' -ScriptBlock {
    param($wordToComplete, $commandAst, $cursorPosition)

    $commandElements = $commandAst.CommandElements
    $command = @(
        'dpart'
        for ($i = 1; $i -lt $commandElements.Count; $i++) {
            $element = $commandElements[$i]
            if ($element -isnot [StringConstantExpressionAst] -or
                $element.StringConstantType -ne [StringConstantType]::BareWord -or
                $element.Value.StartsWith('-') -or
                $element.Value -eq $wordToComplete) {
                break
        }
        $element.Value
    }) -join ';'

    $completions = @(switch ($command) {
        'dpart' {
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Partition the set 1..N')
            [CompletionResult]::new('--elements', '--elements', [CompletionResultType]::ParameterName, 'Partition the set 1..N')
            [CompletionResult]::new('--items', '--items', [CompletionResultType]::ParameterName, 'Partition the names in FILE: one a line, or a --column')
            [CompletionResult]::new('-d', '-d', [CompletionResultType]::ParameterName, 'Blocks of MORE than D: -d 2 means 3 or more')
            [CompletionResult]::new('--delta', '--delta', [CompletionResultType]::ParameterName, 'Blocks of MORE than D: -d 2 means 3 or more')
            [CompletionResult]::new('--min-size', '--min-size', [CompletionResultType]::ParameterName, 'Blocks of at least S elements: the same as -d S-1')
            [CompletionResult]::new('--max-size', '--max-size', [CompletionResultType]::ParameterName, 'Blocks of at most S elements')
            [CompletionResult]::new('--sizes', '--sizes', [CompletionResultType]::ParameterName, 'Allowed block sizes, such as 4 or 3,5 or 2-4 or even')
            [CompletionResult]::new('-k', '-k', [CompletionResultType]::ParameterName, 'Number of blocks: 3, 2-4, 2-, fewest or most')
            [CompletionResult]::new('--blocks', '--blocks', [CompletionResultType]::ParameterName, 'Number of blocks: 3, 2-4, 2-, fewest or most')
            [CompletionResult]::new('--shape', '--shape', [CompletionResultType]::ParameterName, 'Exactly these block sizes, such as 4,3,3')
            [CompletionResult]::new('--groups', '--groups', [CompletionResultType]::ParameterName, 'Blocks have names, as in Red,Green or Bus:0-8,Car:2-4')
            [CompletionResult]::new('-f', '-f', [CompletionResultType]::ParameterName, 'rgs, blocks, json, csv, table, svg, bytes or count')
            [CompletionResult]::new('--format', '--format', [CompletionResultType]::ParameterName, 'rgs, blocks, json, csv, table, svg, bytes or count')
            [CompletionResult]::new('--by', '--by', [CompletionResultType]::ParameterName, 'Print a count for each number of blocks, shape or pair')
            [CompletionResult]::new('--factors', '--factors', [CompletionResultType]::ParameterName, 'A factor for each block: --count and --by blocks add up the partitions'' products, exactly')
            [CompletionResult]::new('--size-factors', '--size-factors', [CompletionResultType]::ParameterName, 'The same, with a factor for each size of block')
            [CompletionResult]::new('--sample', '--sample', [CompletionResultType]::ParameterName, 'Draw M partitions at random, exactly uniformly')
            [CompletionResult]::new('--rounds', '--rounds', [CompletionResultType]::ParameterName, 'Find R partitions in which nobody meets twice, by the same search')
            [CompletionResult]::new('--seed', '--seed', [CompletionResultType]::ParameterName, 'Make --sample, --find and --rounds repeatable')
            [CompletionResult]::new('--shard', '--shard', [CompletionResultType]::ParameterName, 'Only part I of N equal parts, from 0')
            [CompletionResult]::new('--skip', '--skip', [CompletionResultType]::ParameterName, 'Jump over the first R lines (of the shard, if there is one)')
            [CompletionResult]::new('--limit', '--limit', [CompletionResultType]::ParameterName, 'Stop after M lines')
            [CompletionResult]::new('--column', '--column', [CompletionResultType]::ParameterName, 'Read --items as a table, with the names in this column')
            [CompletionResult]::new('--sheet', '--sheet', [CompletionResultType]::ParameterName, 'The sheet of a workbook to read')
            [CompletionResult]::new('--exclude', '--exclude', [CompletionResultType]::ParameterName, 'Leave these names out; repeatable')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'The encoding of --items, such as windows-1250')
            [CompletionResult]::new('--groups-file', '--groups-file', [CompletionResultType]::ParameterName, 'Read the groups from a table with a row for each')
            [CompletionResult]::new('--together', '--together', [CompletionResultType]::ParameterName, 'These share a block, as in Ann,Bob; repeatable')
            [CompletionResult]::new('--apart', '--apart', [CompletionResultType]::ParameterName, 'No two of these share a block; repeatable')
            [CompletionResult]::new('--in', '--in', [CompletionResultType]::ParameterName, 'These are in one of these groups, as in Ann,Bob:Early,Mid; repeatable')
            [CompletionResult]::new('--not-in', '--not-in', [CompletionResultType]::ParameterName, 'These are in none of these groups; repeatable')
            [CompletionResult]::new('--avoid', '--avoid', [CompletionResultType]::ParameterName, 'Keep apart any two who share a block in FILE; repeatable')
            [CompletionResult]::new('--avoid-column', '--avoid-column', [CompletionResultType]::ParameterName, 'This column is a past round, in place of the Group columns; repeatable')
            [CompletionResult]::new('--quota', '--quota', [CompletionResultType]::ParameterName, 'Each block has so many of these, as in Role=lead:1 or 1-12:1-2; repeatable')
            [CompletionResult]::new('--spread', '--spread', [CompletionResultType]::ParameterName, 'Share each value of this column evenly; repeatable')
            [CompletionResult]::new('--within', '--within', [CompletionResultType]::ParameterName, 'No block has two different values of this column; repeatable')
            [CompletionResult]::new('--weights', '--weights', [CompletionResultType]::ParameterName, 'A number for each element: a column, or a list such as 3,7,2.5')
            [CompletionResult]::new('--sum', '--sum', [CompletionResultType]::ParameterName, 'Each block''s weights add up to this: 15, 9.5-12, or 10- for at least 10')
            [CompletionResult]::new('--mean', '--mean', [CompletionResultType]::ParameterName, 'Each block''s mean weight lies in this range, such as 70-75 or -3..2.5')
            [CompletionResult]::new('--connected', '--connected', [CompletionResultType]::ParameterName, 'Each block is connected in this graph: a file, a grid such as 5x8, line or ring')
            [CompletionResult]::new('--scores', '--scores', [CompletionResultType]::ParameterName, 'The greatest total over the pairs that share a block')
            [CompletionResult]::new('--values', '--values', [CompletionResultType]::ParameterName, 'The greatest total of the blocks'' values')
            [CompletionResult]::new('--wishes', '--wishes', [CompletionResultType]::ParameterName, 'The most rows with a wish met, and then the most wishes met')
            [CompletionResult]::new('--choices', '--choices', [CompletionResultType]::ParameterName, 'The fewest rows in a group that they did not choose, and then the best ranks')
            [CompletionResult]::new('--similar', '--similar', [CompletionResultType]::ParameterName, 'Like with like: the least sum of squares about the blocks'' means')
            [CompletionResult]::new('--level', '--level', [CompletionResultType]::ParameterName, 'Blocks whose means are as close as they can be')
            [CompletionResult]::new('--top', '--top', [CompletionResultType]::ParameterName, 'The K best partitions by an aim, best first')
            [CompletionResult]::new('--check', '--check', [CompletionResultType]::ParameterName, 'Say which restrictions these partitions break: a file, or a column of --items')
            [CompletionResult]::new('--summary', '--summary', [CompletionResultType]::ParameterName, 'Also write one JSON object about the result to FILE')
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'Use at most N threads; the output never depends on it')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use at most N threads; the output never depends on it')
            [CompletionResult]::new('--effort', '--effort', [CompletionResultType]::ParameterName, 'Multiply every budget of work and memory by X, from 0.01 to 1000')
            [CompletionResult]::new('--progress', '--progress', [CompletionResultType]::ParameterName, 'When to show progress on standard error')
            [CompletionResult]::new('--generate', '--generate', [CompletionResultType]::ParameterName, 'Print the manual page or a shell''s completions')
            [CompletionResult]::new('--multiset', '--multiset', [CompletionResultType]::ParameterName, 'Equal names are interchangeable copies, and each partition appears once')
            [CompletionResult]::new('--equal', '--equal', [CompletionResultType]::ParameterName, 'Block sizes differ by one at most')
            [CompletionResult]::new('--zero-based', '--zero-based', [CompletionResultType]::ParameterName, 'Number labels and elements from 0, in output and input alike')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Print the exact number of lines, without listing')
            [CompletionResult]::new('--count', '--count', [CompletionResultType]::ParameterName, 'Print the exact number of lines, without listing')
            [CompletionResult]::new('--find', '--find', [CompletionResultType]::ParameterName, 'Find one partition by a random search; not uniform')
            [CompletionResult]::new('--repeats', '--repeats', [CompletionResultType]::ParameterName, 'Let pairs meet again, as seldom as possible')
            [CompletionResult]::new('--rank', '--rank', [CompletionResultType]::ParameterName, 'Print the rank of each partition on standard input')
            [CompletionResult]::new('--unrank', '--unrank', [CompletionResultType]::ParameterName, 'Read ranks from standard input, one a line, and print their partitions')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Go on in spite of doubts about the input')
            [CompletionResult]::new('--noncrossing', '--noncrossing', [CompletionResultType]::ParameterName, 'No a < b < c < d has a and c in one block, and b and d in another')
            [CompletionResult]::new('--balance', '--balance', [CompletionResultType]::ParameterName, 'Only the partitions with the least gap between the heaviest and lightest block')
            [CompletionResult]::new('--weighted', '--weighted', [CompletionResultType]::ParameterName, 'Give each partition the weight e to the power of its --values or --scores')
            [CompletionResult]::new('--candidates', '--candidates', [CompletionResultType]::ParameterName, 'List the blocks that need a value for --values, one to a line')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Drop progress and notes')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Drop progress and notes')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'At the end, say which methods ran, the steps that each spent, and what came of it')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'At the end, say which methods ran, the steps that each spent, and what came of it')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help: a summary with -h, and all of it with --help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help: a summary with -h, and all of it with --help')
            [CompletionResult]::new('-V', '-V ', [CompletionResultType]::ParameterName, 'Print the version, and the kernel that writes the lines')
            [CompletionResult]::new('--version', '--version', [CompletionResultType]::ParameterName, 'Print the version, and the kernel that writes the lines')
            break
        }
    })

    $completions.Where{ $_.CompletionText -like "$wordToComplete*" } |
        Sort-Object -Property ListItemText
}
