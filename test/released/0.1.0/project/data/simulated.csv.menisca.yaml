unit: mol%
solute: [EtCN]
temperature: 25C
