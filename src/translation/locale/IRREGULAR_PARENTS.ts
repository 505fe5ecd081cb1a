function regions(language: string, list: string, parent: string): Array<[string, string]> {
  return list.split(/\s+/).map((region) => [`${language}_${region}`, parent]);
}

/** Their language is usually written in another script, which their readers may not know. */
const WITHOUT_PARENT = 'az_Cyrl bs_Cyrl ff_Adlm ks_Deva pa_Arab sd_Deva sr_Latn uz_Arab uz_Cyrl zh_Hant';

/** The locales whose parent in the Unicode CLDR is not simply their name without its last part. */
export const IRREGULAR_PARENTS: ReadonlyMap<string, string | undefined> = new Map<string, string | undefined>([
  ...WITHOUT_PARENT.split(' ').map((locale): [string, undefined] => [locale, undefined]),
  ...regions(
    'en',
    `150 AG AI AU BB BM BS BW BZ CC CK CM CX CY DG DM ER FJ FK FM GB GD GG GH GI GM GY HK ID IE IL IM IN IO JE JM KE KI
     KN KY LC LR LS MG MO MS MT MU MV MW MY NA NF NG NR NU NZ PG PK PN PW RW SB SC SD SG SH SL SS SX SZ TC TK TO TT TV
     TZ UG VC VG VU WS ZA ZM ZW`,
    'en_001',
  ),
  ...regions('en', 'AT BE CH DE DK FI NL SE SI', 'en_150'),
  ...regions('es', 'AR BO BR BZ CL CO CR CU DO EC GT HN MX NI PA PE PR PY SV US UY VE', 'es_419'),
  ...regions('pt', 'AO CH CV GQ GW LU MO MZ ST TL', 'pt_PT'),
  ['hi_Latn', 'en_IN'],
  ['nb', 'no'],
  ['nn', 'no'],
  ['zh_Hant_MO', 'zh_Hant_HK'],
]);
