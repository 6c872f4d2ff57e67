complete -c dpart -s n -l elements -d 'Partition the set 1..N' -r -f
complete -c dpart -l items -d 'Partition the names in FILE: one a line, or a --column' -r -F
complete -c dpart -s d -l delta -d 'Blocks of MORE than D: -d 2 means 3 or more' -r -f
complete -c dpart -l min-size -d 'Blocks of at least S elements: the same as -d S-1' -r -f
complete -c dpart -l max-size -d 'Blocks of at most S elements' -r -f
complete -c dpart -l sizes -d 'Allowed block sizes, such as 4 or 3,5 or 2-4 or even' -r -f
complete -c dpart -s k -l blocks -d 'Number of blocks: 3, 2-4, 2-, fewest or most' -r -f
complete -c dpart -l shape -d 'Exactly these block sizes, such as 4,3,3' -r -f
complete -c dpart -l groups -d 'Blocks have names, as in Red,Green or Bus:0-8,Car:2-4' -r -f
complete -c dpart -s f -l format -d 'rgs, blocks, json, csv, table, svg, bytes or count' -r -f -a "rgs\t'The block of each element, as in 1 2 1 2'
blocks\t'As in {1,3} {2,4}'
json\t'One array of blocks a line, or an object for named groups'
csv\t'The table of --items, with a Group column added'
table\t'For people: a row for each block'
svg\t'One picture, of a grid or of a row with arcs'
bytes\t'The labels of rgs, a byte each, with no separators'
count\t'The same as --count'"
complete -c dpart -l by -d 'Print a count for each number of blocks, shape or pair' -r -f -a "blocks\t''
shape\t''
pairs\t''"
complete -c dpart -l factors -d 'A factor for each block: --count and --by blocks add up the partitions\' products, exactly' -r -F
complete -c dpart -l size-factors -d 'The same, with a factor for each size of block' -r -F
complete -c dpart -l sample -d 'Draw M partitions at random, exactly uniformly' -r -f
complete -c dpart -l rounds -d 'Find R partitions in which nobody meets twice, by the same search' -r -f
complete -c dpart -l seed -d 'Make --sample, --find and --rounds repeatable' -r -f
complete -c dpart -l shard -d 'Only part I of N equal parts, from 0' -r -f
complete -c dpart -l skip -d 'Jump over the first R lines (of the shard, if there is one)' -r -f
complete -c dpart -l limit -d 'Stop after M lines' -r -f
complete -c dpart -l column -d 'Read --items as a table, with the names in this column' -r -f
complete -c dpart -l sheet -d 'The sheet of a workbook to read' -r -f
complete -c dpart -l exclude -d 'Leave these names out; repeatable' -r -f
complete -c dpart -l encoding -d 'The encoding of --items, such as windows-1250' -r -f
complete -c dpart -l groups-file -d 'Read the groups from a table with a row for each' -r -F
complete -c dpart -l together -d 'These share a block, as in Ann,Bob; repeatable' -r -f
complete -c dpart -l apart -d 'No two of these share a block; repeatable' -r -f
complete -c dpart -l in -d 'These are in one of these groups, as in Ann,Bob:Early,Mid; repeatable' -r -f
complete -c dpart -l not-in -d 'These are in none of these groups; repeatable' -r -f
complete -c dpart -l avoid -d 'Keep apart any two who share a block in FILE; repeatable' -r -F
complete -c dpart -l avoid-column -d 'This column is a past round, in place of the Group columns; repeatable' -r -f
complete -c dpart -l quota -d 'Each block has so many of these, as in Role=lead:1 or 1-12:1-2; repeatable' -r -f
complete -c dpart -l spread -d 'Share each value of this column evenly; repeatable' -r -f
complete -c dpart -l within -d 'No block has two different values of this column; repeatable' -r -f
complete -c dpart -l weights -d 'A number for each element: a column, or a list such as 3,7,2.5' -r -f
complete -c dpart -l sum -d 'Each block\'s weights add up to this: 15, 9.5-12, or 10- for at least 10' -r -f
complete -c dpart -l mean -d 'Each block\'s mean weight lies in this range, such as 70-75 or -3..2.5' -r -f
complete -c dpart -l connected -d 'Each block is connected in this graph: a file, a grid such as 5x8, line or ring' -r -F
complete -c dpart -l scores -d 'The greatest total over the pairs that share a block' -r -F
complete -c dpart -l values -d 'The greatest total of the blocks\' values' -r -F
complete -c dpart -l wishes -d 'The most rows with a wish met, and then the most wishes met' -r -f
complete -c dpart -l choices -d 'The fewest rows in a group that they did not choose, and then the best ranks' -r -f
complete -c dpart -l similar -d 'Like with like: the least sum of squares about the blocks\' means' -r -f
complete -c dpart -l level -d 'Blocks whose means are as close as they can be' -r -f
complete -c dpart -l top -d 'The K best partitions by an aim, best first' -r -f
complete -c dpart -l check -d 'Say which restrictions these partitions break: a file, or a column of --items' -r -F
complete -c dpart -l summary -d 'Also write one JSON object about the result to FILE' -r -F
complete -c dpart -s j -l threads -d 'Use at most N threads; the output never depends on it' -r -f
complete -c dpart -l effort -d 'Multiply every budget of work and memory by X, from 0.01 to 1000' -r -f
complete -c dpart -l progress -d 'When to show progress on standard error' -r -f -a "auto\t'A bar on a terminal, after a second, unless the lines go there too'
always\t'A bar on a terminal, and elsewhere a line every few seconds and one at the end'
never\t'No progress'"
complete -c dpart -l generate -d 'Print the manual page or a shell\'s completions' -r -f -a "man\t''
bash\t''
zsh\t''
fish\t''
powershell\t''"
complete -c dpart -l multiset -d 'Equal names are interchangeable copies, and each partition appears once'
complete -c dpart -l equal -d 'Block sizes differ by one at most'
complete -c dpart -l zero-based -d 'Number labels and elements from 0, in output and input alike'
complete -c dpart -s c -l count -d 'Print the exact number of lines, without listing'
complete -c dpart -l find -d 'Find one partition by a random search; not uniform'
complete -c dpart -l repeats -d 'Let pairs meet again, as seldom as possible'
complete -c dpart -l rank -d 'Print the rank of each partition on standard input'
complete -c dpart -l unrank -d 'Read ranks from standard input, one a line, and print their partitions'
complete -c dpart -l force -d 'Go on in spite of doubts about the input'
complete -c dpart -l noncrossing -d 'No a < b < c < d has a and c in one block, and b and d in another'
complete -c dpart -l balance -d 'Only the partitions with the least gap between the heaviest and lightest block'
complete -c dpart -l weighted -d 'Give each partition the weight e to the power of its --values or --scores'
complete -c dpart -l candidates -d 'List the blocks that need a value for --values, one to a line'
complete -c dpart -s q -l quiet -d 'Drop progress and notes'
complete -c dpart -s v -l verbose -d 'At the end, say which methods ran, the steps that each spent, and what came of it'
complete -c dpart -s h -l help -d 'Print help: a summary with -h, and all of it with --help'
complete -c dpart -s V -l version -d 'Print the version, and the kernel that writes the lines'
