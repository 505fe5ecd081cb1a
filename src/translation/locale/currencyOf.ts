/** By CLDR 42, and with Croatia in the euro. These begin with the code of their country. */
const NATIONAL = `
  AED AFN ALL AMD AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BRL BSD BTN BUK BWP BYN BZD CAD CDF CHF
  CLP CNY COP CRC CSD CUP CVE CZK DDM DJF DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP GEL GHS GIP GMD GNF GTQ GYD HKD
  HNL HTG HUF IDR ILS INR IQD IRR ISK JMD JOD JPY KES KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LYD MAD MDL
  MGA MKD MMK MNT MOP MRU MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RON
  RSD RUB RWF SAR SBD SCR SDG SEK SGD SHP SLE SOS SRD SSP STN SUR SYP SZL THB TJS TMT TND TOP TPE TRY TTD TWD TZS
  UAH UGX USD UYU UZS VES VND VUV WST YDD YER YUM ZAR ZMW ZRN`;

/** Those that other regions use too. */
const SHARED: Readonly<Record<string, string>> = {
  ANG: 'CW SX',
  AUD: 'CC CX HM KI NF NR TV',
  CHF: 'LI',
  DKK: 'FO GL',
  EUR: 'AD AT AX BE BL CY DE EA EE ES FI FR GF GP GR HR IC IE IT LT LU LV MC ME MF MQ MT NL PM PT RE SI SK SM TF VA XK YT',
  GBP: 'GG GS IM JE TA',
  ILS: 'PS',
  MAD: 'EH',
  NOK: 'BV SJ',
  NZD: 'CK NU PN TK',
  SHP: 'AC',
  USD: 'AS BQ DG EC FM GU IO MH MP PR PW SV TC TL UM VG VI ZW',
  XAF: 'CF CG CM GA GQ TD',
  XAG: 'ZZ',
  XCD: 'AG AI DM GD KN LC MS VC',
  XOF: 'BF BJ CI GW ML NE SN TG',
  XPF: 'NC PF WF',
  ZAR: 'LS',
};

/** The currency of a language tag's region, or `XXX`, which stands for none. */
export function currencyOf(tag: string): string {
  const { region } = new Intl.Locale(tag);
  if (region?.length !== 2) {
    return 'XXX';
  }
  const shared = Object.keys(SHARED).find((currency) => SHARED[currency]!.split(' ').includes(region));
  return shared ?? NATIONAL.split(/\s+/).find((currency) => currency.startsWith(region)) ?? 'XXX';
}
