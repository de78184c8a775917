module rules_ml

go 1.26
