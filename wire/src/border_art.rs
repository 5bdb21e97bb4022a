//! The rows of pictures that may stand for the lines around a page.

/// The number of the first in the binary formats. [MS-DOC] BrcType.
const FIRST: u8 = 0x40;
/// Their names in DOCX, in the order of their numbers.
const NAMES: &str = "\
    apples archedScallops babyPacifier babyRattle balloons3Colors balloonsHotAir basicBlackDashes basicBlackDots \
    basicBlackSquares basicThinLines basicWhiteDashes basicWhiteDots basicWhiteSquares basicWideInline \
    basicWideMidline basicWideOutline bats birds birdsFlight cabins cakeSlice candyCorn celticKnotwork \
    certificateBanner chainLink champagneBottle checkedBarBlack checkedBarColor checkered christmasTree circlesLines \
    circlesRectangles classicalWave clocks compass confetti confettiGrays confettiOutline confettiStreamers \
    confettiWhite cornerTriangles couponCutoutDashes couponCutoutDots crazyMaze creaturesButterfly creaturesFish \
    creaturesInsects creaturesLadyBug crossStitch cup decoArch decoArchColor decoBlocks diamondsGray doubleD \
    doubleDiamonds earth1 earth2 eclipsingSquares1 eclipsingSquares2 eggsBlack fans film firecrackers \
    flowersBlockPrint flowersDaisies flowersModern1 flowersModern2 flowersPansy flowersRedRose flowersRoses \
    flowersTeacup flowersTiny gems gingerbreadMan gradient handmade1 handmade2 heartBalloon heartGray hearts \
    heebieJeebies holly houseFunky hypnotic iceCreamCones lightBulb lightning1 lightning2 mapPins mapleLeaf \
    mapleMuffins marquee marqueeToothed moons mosaic musicNotes northwest ovals packages palmsBlack palmsColor \
    paperClips papyrus partyFavor partyGlass pencils people peopleWaving peopleHats poinsettias postageStamp \
    pumpkin1 pushPinNote2 pushPinNote1 pyramids pyramidsAbove quadrants rings safari sawtooth sawtoothGray scaredCat \
    seattle shadowedSquares sharksTeeth shorebirdTracks skyrocket snowflakeFancy snowflakes sombrero southwest stars \
    starsTop stars3d starsBlack starsShadowed sun swirligig tornPaper tornPaperBlack trees triangleParty triangles \
    triangle1 triangle2 triangleCircle1 triangleCircle2 shapes1 shapes2 twistedLines1 twistedLines2 vine waveline \
    weavingAngles weavingBraid weavingRibbon weavingStrips whiteFlowers woodwork xIllusions zanyTriangles zigZag \
    zigZagStitch";

/// The name of a number.
pub fn name(code: u8) -> Option<&'static str> {
    NAMES.split(' ').nth(code.checked_sub(FIRST)?.into())
}

/// The number of a name.
pub fn code(name: &str) -> Option<u8> {
    (FIRST..=u8::MAX).zip(NAMES.split(' ')).find(|row| row.1 == name).map(|row| row.0)
}
