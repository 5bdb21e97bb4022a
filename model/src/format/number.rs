//! Ways to write a number.

choice! {
    /// How the numbers of list items, pages and notes are written. The names follow ECMA-376, `ST_NumberFormat`.
    #[derive(Default)]
    #[allow(missing_docs)]
    pub enum NumberFormat {
        /// 1, 2, 3.
        #[default]
        Decimal,
        /// I, II, III.
        UpperRoman,
        /// i, ii, iii.
        LowerRoman,
        /// A, B, C.
        UpperLetter,
        /// a, b, c.
        LowerLetter,
        /// 1st, 2nd, 3rd.
        Ordinal,
        /// One, Two, Three.
        CardinalText,
        /// First, Second, Third.
        OrdinalText,
        /// 01, 02, 03.
        DecimalZero,
        /// \- 1 -, - 2 -, - 3 -.
        NumberInDash,
        /// \*, †, ‡.
        Chicago,
        /// No number: the label is a bullet.
        Bullet,
        /// No number.
        None,
        Hex, IdeographDigital, JapaneseCounting, Aiueo, Iroha, DecimalFullWidth, DecimalHalfWidth, JapaneseLegal,
        JapaneseDigitalTenThousand, DecimalEnclosedCircle, DecimalFullWidth2, AiueoFullWidth, IrohaFullWidth,
        Ganada, Chosung, DecimalEnclosedFullstop, DecimalEnclosedParen, DecimalEnclosedCircleChinese,
        IdeographEnclosedCircle, IdeographTraditional, IdeographZodiac, IdeographZodiacTraditional,
        TaiwaneseCounting, IdeographLegalTraditional, TaiwaneseCountingThousand, TaiwaneseDigital, ChineseCounting,
        ChineseLegalSimplified, ChineseCountingThousand, KoreanDigital, KoreanCounting, KoreanLegal, KoreanDigital2,
        Hebrew1, Hebrew2, ArabicAlpha, ArabicAbjad, HindiVowels, HindiConsonants, HindiNumbers, HindiCounting,
        ThaiLetters, ThaiNumbers, ThaiCounting, VietnameseCounting, RussianLower, RussianUpper,
    }
}
