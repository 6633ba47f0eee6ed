# The privacy policy. It is checked at publishing, and again whenever a release is served.
version: 1

# Rows in the table.
min-rows: 100

# Rows for each column after dummy coding, so that the Gram matrix cannot pin down the rows.
min-rows-per-column: 20

# Synthetic rows for each real row. A large sample maps the generator.
max-sample-ratio: 1

# Synthetic rows in one release.
max-sample-rows: 100000

# Synthetic rows for each column, so that intervals can be trusted.
min-sample-rows-per-column: 10

# Levels of a factor. More suggests an identifier or free text.
max-levels: 40

# Rows in each level, and on each side of a two-valued number.
min-level-count: 10

# Rows in each cell, unless it is empty, of every two-way table of such columns.
min-cell-count: 3

# Leverage of any row. Columns that isolate s people give them at least 1/s.
max-leverage: 0.33

# People who must share a real row before a synthetic row may be a copy of it.
min-copy-count: 3

# Share of the sample that are near copies of a real row, beyond what real rows are of each other.
max-near-copies: 0.01

# How well nearness to the sample, or distance from it, tells members from others. 0.5 is chance.
max-membership-auc: 0.6

# How well the Gram matrix, with what balancing adds, tells members from others. 0.5 is chance.
max-gram-auc: 0.65

# People by whom a table must differ from every earlier release, if it differs at all.
min-change: 10

# People, for each imputation, in whom an imputed value must vary. With fewer, it is the same in all.
min-rows-per-imputation: 10

# Synthetic rows ever released from unchanged data, for each real row.
sample-budget: 3

# The epsilons of all private releases together, for each population that specs name, or else for the node.
max-epsilon: 4

# Balancing discloses about two more aggregates for each column and declared outcome.
allow-balancing: true
