export const xliff1 = (units, language = 'fr') => `<?xml version="1.0" encoding="UTF-8"?>
<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">
  <file source-language="en" target-language="${language}" datatype="plaintext" original="messages">
    <body>
      ${units.join('\n      ')}
    </body>
  </file>
</xliff>
`;

export const xliff2 = (units) => `<?xml version="1.0" encoding="UTF-8"?>
<xliff version="2.0" xmlns="urn:oasis:names:tc:xliff:document:2.0" srcLang="en" trgLang="fr">
  <file id="f">
    ${units.join('\n    ')}
  </file>
</xliff>
`;

export const unit = (id, source, target) =>
  `<trans-unit id="${id}"><source>${source}</source><target>${target}</target></trans-unit>`;
