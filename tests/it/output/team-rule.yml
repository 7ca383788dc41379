id: no-legacy
message: '`legacy` needs Jest'
why: It reads Jest's own state.
rule: { pattern: legacy($$$) }
report: manual
help: Call `modern` instead.
